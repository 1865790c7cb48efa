"""No output destroys data."""
import gzip
import os
import resource
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import harness
from harness import PLACARD, PLACES, Case

SOLVE = ("solve", "towns.csv", "--label-size", "40x10")
NOBODY = 65534


def query(path, sql):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


class OutputCase(Case):
    def setUp(self):
        super().setUp()
        self.write("towns.csv", "name,lon,lat\nBern,7.4,46.9\nThun,7.6,46.8\n")


class GeoPackages(OutputCase):
    def project(self, *layers):
        self.write("line.csv", 'WKT,name\n"LINESTRING (7 46, 8 47)",Aare\n')
        for number, layer in enumerate(layers):
            self.call("ogr2ogr", *["-update"] * (number > 0), "-nln", layer, "project.gpkg", "line.csv")

    def assert_holds(self, **counts):
        self.assertEqual(query("project.gpkg", "PRAGMA integrity_check"), [("ok",)])
        layers = [name for name, in query("project.gpkg", "SELECT table_name FROM gpkg_contents")]
        self.assertEqual({name: query("project.gpkg", f"SELECT count(*) FROM {name}")[0][0] for name in layers}, counts)

    def test_only_placards_own_layer_is_replaced(self):
        self.project("roads", "rivers")
        self.placard(*SOLVE, "-o", "project.gpkg")
        self.assert_holds(roads=1, rivers=1, labels=2)
        self.placard("solve", PLACES, "--label-size", "9x9", "--effort", "fast", "-o", "project.gpkg")
        self.assert_holds(roads=1, rivers=1, labels=1415)
        self.assertEqual(self.call("ogrinfo", "-so", "-al", "project.gpkg").stderr, "")

    def test_a_users_layer_of_the_same_name_is_refused(self):
        self.project("Labels")
        self.assert_refused([*SOLVE, "-o", "project.gpkg"], "is not from placard")
        self.assert_holds(Labels=1)

    def test_edits_of_a_program_that_has_it_open_survive(self):
        self.project("roads")
        with closing(sqlite3.connect("project.gpkg", isolation_level=None)) as gis:
            gis.executescript("PRAGMA journal_mode=WAL; CREATE TABLE notes (note); INSERT INTO notes VALUES ('before')")
            self.placard(*SOLVE, "-o", "project.gpkg")
            gis.execute("INSERT INTO notes VALUES ('after')")
        self.assert_holds(roads=1, labels=2)
        self.assertEqual(query("project.gpkg", "SELECT note FROM notes"), [("before",), ("after",)])

    def test_a_write_that_fails_leaves_the_old_layer(self):
        self.project("roads")
        self.placard(*SOLVE, "-o", "project.gpkg")
        larger = ("solve", PLACES, "--label-size", "9x9", "--effort", "fast", "-o", "project.gpkg")
        room = Path("project.gpkg").stat().st_size + 8192
        self.placard(*larger, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        self.assert_holds(roads=1, labels=2)
        with closing(sqlite3.connect("project.gpkg", isolation_level=None)) as gis:
            gis.execute("BEGIN IMMEDIATE")
            self.assertIn("locked", self.placard(*larger, status=1, env={**os.environ, "SQLITE_BUSY_TIMEOUT": "50"}).stderr)
        self.assert_holds(roads=1, labels=2)

    def test_a_file_that_cannot_be_updated_is_left_alone(self):
        self.project("roads")
        self.write("project.gpkg.gz", gzip.compress(Path("project.gpkg").read_bytes()))
        self.assert_refused([*SOLVE, "-o", "project.gpkg.gz"], "it has other layers")
        self.assert_refused([*SOLVE, "-o", self.write("notes.gpkg", "my notes")], "does not open as a GeoPackage")
        self.assertEqual(Path("notes.gpkg").read_text(), "my notes")
        self.write("gone.gpkg-wal", "edits")
        self.assert_refused([*SOLVE, "-o", "gone.gpkg"], "left gone.gpkg-wal")

    def test_a_gzipped_package_is_replaced_only_if_it_has_nothing_but_labels(self):
        shutil.copy(harness.CASES / "rasters" / "a.gpkg.gz", ".")
        self.assert_refused([*SOLVE, "-o", "a.gpkg.gz"], "it has other layers")
        self.assert_same_bytes("a.gpkg.gz", harness.CASES / "rasters" / "a.gpkg.gz")
        self.placard(*SOLVE, "--placement", "auto", "-o", "own.gpkg", "-o", "own.gpkg.gz")
        self.placard(*SOLVE, "-o", "own.gpkg.gz")
        for addition in ("CREATE TABLE notes (text)", "INSERT INTO layer_styles (styleName) VALUES ('mine')"):
            with closing(sqlite3.connect(shutil.copy("own.gpkg", "more.gpkg"), isolation_level=None)) as database:
                database.execute(addition)
            self.write("more.gpkg.gz", gzip.compress(Path("more.gpkg").read_bytes()))
            self.assert_refused([*SOLVE, "-o", "more.gpkg.gz"], "it has other layers, tables or styles")

    def test_only_placards_own_tiles_are_replaced(self):
        for words in ([], [], ["--extent", "0,0,1,1"], []):
            self.placard(*SOLVE, "--zoom", "0-3", *words, "-o", "own.mbtiles", "-o", "own.mbtiles.gz")
        self.project("rivers")
        self.call("ogr2ogr", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:3857", "base.mbtiles", "project.gpkg")
        before = Path("base.mbtiles").read_bytes()
        self.assert_refused([*SOLVE, "--zoom", "0-3", "-o", "base.mbtiles"], "it holds more than placard's labels")
        self.assertEqual(Path("base.mbtiles").read_bytes(), before)


class Files(OutputCase):
    def test_no_input_is_written_over(self):
        self.write("lake.csv", "x0,y0,x1,y1\n0,0,1,1\n")
        os.symlink("lake.csv", "link.csv")
        self.placard(*SOLVE, "-o", "a.sol")
        for words, role in (([*SOLVE, "-o", "./towns.csv"], "the input"), ([*SOLVE, "--obstacles", "lake.csv", "-o", "link.csv"], "a file of obstacles"),
                            ([*SOLVE, "--checkpoint", "b.sol", "-o", "b.sol"], "the checkpoint")):
            self.assert_refused(words, f"this is {role}", status=2)
        self.assertIn("the labeling that is checked", self.placard("check", *SOLVE[1:], "a.sol", "-o", "a.sol", status=2).stderr)
        self.assertEqual(Path("lake.csv").read_text(), "x0,y0,x1,y1\n0,0,1,1\n")

    def test_a_read_only_file_is_refused(self):
        os.chmod(self.write("a.sol", "kept"), 0o444)
        self.assert_refused([*SOLVE, "-o", "a.sol"], "a.sol: cannot write: the file is read-only")
        self.assertEqual(Path("a.sol").read_text(), "kept")

    def test_a_dangling_link_gets_its_target(self):
        os.makedirs("links/results")
        os.symlink("results/run.sol", "links/latest.sol")
        self.placard(*SOLVE, "-o", "links/latest.sol")
        self.assertTrue(Path("links/latest.sol").is_symlink())
        self.assertEqual(len(harness.read_sol("links/results/run.sol")), 2)

    def test_another_users_file_keeps_its_owner(self):
        if os.geteuid():
            self.skipTest("only root can act as two users")
        os.chmod(".", 0o777)
        for owner, writer in ((NOBODY, 0), (0, NOBODY)):
            os.chown(self.write("a.sol", "old\n" * 999), owner, owner)
            os.chmod("a.sol", 0o666)
            self.call(shutil.copy(PLACARD, "./placard"), *SOLVE, "-o", "a.sol", user=writer, env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})
            self.assertEqual((os.stat("a.sol").st_uid, os.stat("a.sol").st_gid, len(harness.read_sol("a.sol"))), (owner, owner, 2))
            self.assertEqual(list(Path().glob(".placard*")), [])


if __name__ == "__main__":
    harness.main("gis.so", "tiles.so", "ogr2ogr")
