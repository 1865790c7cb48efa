"""MBTiles files, decoded here and held against the placements of the same run."""
import collections
import gzip
import json
import math
import os
import random
import resource
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import harness
from harness import PLACARD, Case, read_rows
from vector_tiles import read_tile_set
from web_maps import shown_at

EXTENT, BUFFER = 4096, 80
SOLVE = "solve", "in.csv", "--label-size", "40x12", "--effort", "fast"
STORED = harness.ROOT / "tests/stored/release-2"


def spots_of(row, level):
    """In a tile's units, from the world's north-west corner. A label on the date line is on both its sides."""
    world, longitude = EXTENT * 2 ** level, float(row["lon"])
    latitude = math.radians(max(-85.045, min(85.045, float(row["lat"]))))
    x, y = (longitude + 180) / 360 * world, (1 - math.log(math.tan(math.pi / 4 + latitude / 2)) / math.pi) / 2 * world
    return [(x, y), (x - world, y)] if longitude >= 180 - 360 / EXTENT / 2 ** int(row["minzoom"]) else [(x, y)]


def expected_tiles(rows, levels):
    tiles = collections.defaultdict(list)
    for level in levels:
        for row in shown_at(rows, level):
            for x, y in spots_of(row, level):
                columns, lines = ({int((along + side) // EXTENT) for side in (-BUFFER, BUFFER)} for along in (x, y))
                for column, line in ((i, j) for i in columns for j in lines if 0 <= min(i, j) and max(i, j) < 2 ** level):
                    tiles[level, column, line].append((int(row["id"]), round(x - EXTENT * column), round(y - EXTENT * line), row["name"], row["anchor"]))
    return {address: sorted(labels) for address, labels in tiles.items()}


class TileCase(Case):
    def write_places(self, count):
        """Over the world, in a city on the corner of four tiles, and at the date line and the poles."""
        rng = random.Random(1)
        places = [rng.choice([(rng.uniform(-180, 180), rng.uniform(-89, 89)), (rng.gauss(0, 0.5), rng.gauss(0, 0.5)),
                              (rng.choice([-180, 180, 179.97, 179.9995]), rng.uniform(-89, 89))]) for _ in range(count)]
        self.write_rows("in.csv", [{"name": f"Place {i}", "lon": f"{x:.7f}", "lat": f"{y:.7f}", "rank": i * 7 % 1201 - 600, "kind": "abc"[i % 3]}
                                   for i, (x, y) in enumerate(places)])

    def assert_nothing_is_left(self, *names):
        self.assertEqual(sorted(os.listdir()), sorted(["in.csv", *names]))


class Contents(TileCase):
    def test_each_tile_has_the_labels_in_and_around_it_on_any_number_of_threads(self):
        self.write_places(6000)  # several batches
        for threads in (1, 2, 5):
            self.placard(*SOLVE, "--zoom", "0-9", "--threads", threads, "-o", "out.csv", "-o", f"{threads}.mbtiles")
            self.assert_same_bytes("1.mbtiles", f"{threads}.mbtiles")
        _, tiles = read_tile_set("1.mbtiles")
        found = {address: sorted((cells["id"], x, y, cells["name"], cells["anchor"]) for x, y, cells in features) for address, features in tiles.items()}
        expected = expected_tiles(read_rows("out.csv"), range(10))
        self.assertEqual(found.keys() ^ expected.keys(), set())
        self.assertEqual([address for address in expected if found[address] != expected[address]], [])

    def test_the_last_levels_have_their_tiles(self):
        self.write_places(60)
        self.placard(*SOLVE, "--zoom", "20-22", "-o", "out.csv", "-o", "out.mbtiles")
        self.assertEqual(read_tile_set("out.mbtiles")[1].keys(), expected_tiles(read_rows("out.csv"), (20, 21, 22)).keys())

    def test_statistics_cover_every_shown_label(self):
        self.write_places(6000)
        self.placard(*SOLVE, "--zoom", "0-9", "-o", "out.csv", "-o", "out.mbtiles")
        shown = shown_at(read_rows("out.csv"), 9)
        (layer,) = read_tile_set("out.mbtiles")[0]["json"]["tilestats"]["layers"]
        self.assertEqual(layer["count"], sum(len(spots_of(row, 9)) for row in shown))
        fields = {field["attribute"]: field for field in layer["attributes"]}
        self.assertEqual(fields.keys(), shown[0].keys() - {"reason", "blocked_by"})
        for name, field in fields.items():
            values = {(float if field["type"] == "number" else str)(row[name]) for row in shown}
            self.assertEqual((field["count"], len(field["values"])), (min(len(values), 1000), min(len(values), 100)), name)
            self.assertEqual(field["values"], sorted(values & set(field["values"])), name)
            if field["type"] == "number":
                self.assertEqual((field["min"], field["max"]), (min(values), max(values)), name)

    def test_late_labels_still_change_a_fields_range_and_type(self):
        """Three labels in the last tiles are each unusual in one way only. All other extremes are in the first column."""
        def row(i, longitude, latitude):
            return {"lon": longitude, "lat": latitude, "low": i % 1500, "high": i % 1500, "real": i % 1500}
        west, east = [row(i, 1, i / 10 - 80) for i in range(1600)], [row(i, 2, i / 200 - 50) for i in range(20000)]
        east[0]["low"], east[1]["high"], east[2]["real"] = -5, 2000, 7.5
        self.write_rows("in.csv", [*west[:800], *east, *west[800:]])
        self.placard(*SOLVE, "--zoom", 14, "--threads", 1, "-o", "out.mbtiles")
        with closing(sqlite3.connect("out.mbtiles")) as database:
            ((text,),) = database.execute("SELECT value FROM metadata WHERE name = 'json'")
        ranges = {field["attribute"]: (field.get("min"), field.get("max")) for field in json.loads(text)["tilestats"]["layers"][0]["attributes"]}
        self.assertEqual(repr([ranges[name] for name in ("low", "high", "real")]), "[(-5, 1499), (0, 2000), (0.0, 1499.0)]")

    def test_attributes_keep_their_types(self):
        first = {"name": "Zürich \"A\"", "flag": True, "whole": -3, "large": 2 ** 53 + 1, "real": 0.1, "note": "", "code": "1", "long": "x" * 300}
        second = {"name": "B", "flag": False, "whole": 1, "large": 0, "real": 1.5, "note": None, "code": "007", "long": "y"}
        features = [{"type": "Feature", "geometry": {"type": "Point", "coordinates": [90 * i, 10]}, "properties": cells}
                    for i, cells in enumerate((first, second))]
        self.write("in.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
        self.call("ogr2ogr", "in.gpkg", "in.geojson")
        for path in "in.geojson", "in.gpkg":
            self.placard("solve", path, *SOLVE[2:], "--zoom", 0, "-o", "out.mbtiles")
            metadata, tiles = read_tile_set("out.mbtiles")
            self.assertEqual(repr([{name: cells.get(name) for name in first} for _, _, cells in tiles[0, 0, 0]]), repr([first, second]))
            types = metadata["json"]["vector_layers"][0]["fields"]
            self.assertEqual([types[name] for name in first], ["String", "Boolean", "Number", "Number", "Number", "String", "String", "String"])
            listed = {field["attribute"]: field["values"] for field in metadata["json"]["tilestats"]["layers"][0]["attributes"]}
            self.assertEqual(repr((listed["flag"], listed["long"])), repr(([False, True], ["y"])))

    def test_tiles_are_those_that_gdal_made_for_an_earlier_release_and_replace_them(self):
        shutil.copy(STORED / "tiles.mbtiles.gz", ".")
        old_metadata, old_tiles = read_tile_set(self.write("old.mbtiles", gzip.decompress(Path("tiles.mbtiles.gz").read_bytes())))
        self.placard("check", STORED / "places.csv", STORED / "tiles.csv", "--zoom", "4-7", "--label-size", "40x12",
                     "-o", "old.mbtiles", "-o", "tiles.mbtiles.gz")
        metadata, tiles = read_tile_set("old.mbtiles")
        self.assertEqual(tiles, old_tiles)
        for field in old_metadata["json"]["tilestats"]["layers"][0]["attributes"]:
            field["values"].sort()
        margins = {"bounds": None, "center": None}  # tests/test_viewers.py has those
        self.assertEqual({**metadata, **margins}, {**old_metadata, **margins})


class Files(TileCase):
    def setUp(self):
        super().setUp()
        self.write_places(2000)
        self.words = *SOLVE, "--zoom", "0-14"  # more than SQLite's cache holds

    def test_a_gzipped_file_and_a_pipe_get_the_same_bytes(self):
        os.mkfifo("pipe.mbtiles")
        with open("piped", "wb") as piped, subprocess.Popen(["cat", "pipe.mbtiles"], stdout=piped) as reader:
            self.addCleanup(reader.kill)
            self.placard(*self.words, "-o", "pipe.mbtiles", "-o", "a.mbtiles", "-o", "a.mbtiles.gz", env={**os.environ, "TMPDIR": "."}, status=None)
            reader.wait(30)
        self.assert_same_bytes("a.mbtiles", "piped")
        self.assertEqual(gzip.decompress(Path("a.mbtiles.gz").read_bytes()), Path("a.mbtiles").read_bytes())
        self.assert_nothing_is_left("a.mbtiles", "a.mbtiles.gz", "pipe.mbtiles", "piped")

    def test_a_failed_write_keeps_the_old_file(self):
        self.placard(*self.words, "-o", "a.mbtiles", "-o", "a.mbtiles.gz")
        before = {name: Path(name).read_bytes() for name in ("a.mbtiles", "a.mbtiles.gz")}
        for name in before:
            for cap in 100, 200000, len(before["a.mbtiles"]) - 1:
                done = self.placard(*self.words, "-o", name, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (cap, cap)))
                self.assertIn(f"{name}: cannot write: File too large", done.stderr)
                self.assertEqual(Path(name).read_bytes(), before[name])
                self.assert_nothing_is_left(*before)

    def test_a_full_device_and_a_missing_folder_are_named(self):
        os.symlink("/dev/full", "full.mbtiles")
        for name, folder, message in (("full.mbtiles", ".", "full.mbtiles: cannot write: No space left on device"),
                                      ("full.mbtiles", "gone", "gone: cannot write: No such file"),
                                      ("gone/a.mbtiles", ".", "gone/a.mbtiles: cannot write: No such file")):
            self.assertIn(message, self.placard(*self.words, "-o", name, status=1, env={**os.environ, "TMPDIR": folder}).stderr)
        self.assert_nothing_is_left("full.mbtiles")

    def test_a_name_means_nothing_to_sqlite(self):
        deep = Path(*["d" * 200] * 4)  # SQLite's own limit is 512 bytes
        deep.mkdir(parents=True)
        for _ in range(2):
            self.placard(*SOLVE, "--zoom", "0-2", "-o", deep / "a.mbtiles", "-o", "file:a?mode=memory#.mbtiles")
        self.assert_same_bytes(deep / "a.mbtiles", "file:a?mode=memory#.mbtiles")

    def test_only_a_sound_file_of_labels_is_replaced(self):
        words = *SOLVE, "--zoom", "0-2", "-o"
        self.placard(*words, "own.mbtiles")
        own = Path("own.mbtiles").read_bytes()
        for change, status in (("PRAGMA journal_mode = WAL", 0), ("CREATE TABLE notes (text)", 1),
                               ("UPDATE metadata SET value = 'png' WHERE name = 'format'", 1)):
            with closing(sqlite3.connect(self.write("a.mbtiles", own), isolation_level=None)) as database:
                database.execute(change)
            self.write("a.mbtiles.gz", gzip.compress(Path("a.mbtiles").read_bytes()))
            for name in "a.mbtiles", "a.mbtiles.gz":
                self.placard(*words, name, status=status)
        for content in b"notes", own[:5000], bytes(9000):
            self.assert_refused([*words, self.write("a.mbtiles", content)], "is left as it is")
            self.assertEqual(Path("a.mbtiles").read_bytes(), content)

    def test_tiles_are_not_held_in_memory(self):
        rng = random.Random(1)
        self.write_rows("in.csv", [{"lon": rng.uniform(-170, 170), "lat": rng.uniform(-70, 70), "note": rng.randbytes(200).hex()} for _ in range(8000)])
        peaks = []
        for levels in "14-22", "4-22":
            words = PLACARD, *SOLVE, "--zoom", levels, "--threads", 1, "-o", f"{levels}.mbtiles"
            peaks.append(1024 * int(self.call("time", "-f", "%M", *words).stderr.split()[-1]))
        growth = os.path.getsize("4-22.mbtiles") - os.path.getsize("14-22.mbtiles")
        self.assertGreater(growth, 25e6)
        if not harness.SANITIZED:  # which keeps what is freed
            self.assertLess(peaks[1] - peaks[0], growth / 4)


if __name__ == "__main__":
    harness.main("tiles.so", "gis.so", "ogr2ogr", "time")
