"""What a release stored opens in every later one. tests/stored/README.md says how the files were made."""
import json
import os
import shutil
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import harness
from harness import BUILD, ROOT, SYSTEM_PYTHON, Case, read_rows, read_sol

STORED = ROOT / "tests" / "stored"
RELEASE = STORED / "release-1"
SECOND = STORED / "release-2"
# The middle of an area comes from GEOS, and differs a little between its versions. So do the candidates around it.
SCENE_BY_GEOS = {"3.11": SECOND, "3.13": SECOND / "geos-3.13"}


def geos_version():
    if harness.missing("geos-config"):
        return None
    return ".".join(subprocess.check_output(["geos-config", "--version"], text=True).split(".")[:2])


def stored_runs():
    """Each run's number, its counts of placed and free labels, and its options."""
    return [(number, int(placed), int(free), options) for number, placed, free, *options in map(str.split, (RELEASE / "commands.txt").read_text().splitlines())]


def without_search_options(options):
    return options[:options.index("--algorithm")] if "--algorithm" in options else options


def positions(path):
    return [(row["id"], row["position"], row["x0"]) for row in read_rows(path)]


def shapes(path):
    return [[row.get(key) for key in ("id", "x0", "y0", "x1", "y1", "leader_x", "leader_y", "angle", "stacked_text")] for row in read_rows(path)]


class ConflictGraph(Case):
    def test_files_of_format_version_1_open(self):
        record = json.loads((STORED / "1.json").read_text())
        self.assertEqual(self.report("check", STORED / "map.dat", STORED / "1.sol")["free"], record["free"])
        report = self.report("solve", STORED / "map.dat", "--algorithm", "greedy", "--checkpoint", shutil.copy(STORED / "1.checkpoint", "c"))
        self.assertEqual((report["resumes"], report["free"]), (1, record["free"]))

    def test_a_checkpoint_of_version_2_keeps_the_closed_components(self):
        """The bound on the whole is taken out, and the proof gets no pass of its own."""
        if harness.missing("solver"):
            self.skipTest("the solver is not built")
        stored = (STORED / "2.checkpoint").read_bytes()
        erased = stored[:88] + struct.pack("<q", 2**63 - 1) + stored[96:-8]
        words = "prove", STORED / "map.dat", "--algorithm", "greedy", "--set", "passes=0"
        self.assertFalse(self.report(*words)["optimal"])
        self.write("c", erased + struct.pack("<Q", zlib.crc32(erased)))
        self.assertTrue(self.report(*words, "--checkpoint", "c")["optimal"])
        self.assertEqual(Path("c").read_bytes()[24], 2)


class Maps(Case):
    def test_each_labeling_passes_check_with_its_counts(self):
        for number, placed, free, options in stored_runs():
            report = self.report("check", RELEASE / "places.csv", RELEASE / f"{number}.sol", *without_search_options(options))
            self.assertEqual((report["valid"], report["placed"], report["free"]), (True, placed, free))

    def test_each_checkpoint_resumes_and_then_resumes_again(self):
        for number, _, _, options in stored_runs():
            stored = self.report("check", RELEASE / "places.csv", RELEASE / f"{number}.sol", *without_search_options(options))
            shutil.copy(RELEASE / f"{number}.checkpoint", "c")
            for resumes in (1, 2):
                report = self.report("solve", RELEASE / "places.csv", *options, "--checkpoint", "c", "--time-limit", 0)
                self.assertEqual((report["resumes"], report["unmet"]), (resumes, stored["unmet"]))
                self.assertGreaterEqual(report["value"], stored["value"])

    def test_placements_stay_in_place(self):
        for number, _, _, options in stored_runs():
            for start in RELEASE.glob(f"{number}.*"):
                if start.suffix == ".csv" or (start.suffix == ".geojson" and not harness.missing("gis.so")):
                    self.placard("solve", RELEASE / "places.csv", *options, "--start", start, "--seed", 9, "-o", "out.csv")
                    self.assertEqual(positions("out.csv"), positions(RELEASE / f"{number}.csv"), start)

    def test_a_checkpoint_of_a_run_that_held_labels_resumes(self):
        options = [*stored_runs()[0][3], "--start", RELEASE / "1.csv", "--checkpoint", shutil.copy(RELEASE / "held.checkpoint", "c")]
        self.assertEqual(self.report("solve", RELEASE / "places.csv", *options, "-o", "a.sol")["resumes"], 1)
        self.assertEqual(read_sol("a.sol"), read_sol(RELEASE / "1.sol"))

    def test_a_checkpoint_with_other_priorities_is_still_refused(self):
        options = ["id" if word == "population" else word for word in stored_runs()[0][3]]
        self.assert_refused(["solve", RELEASE / "places.csv", *options, "--checkpoint", shutil.copy(RELEASE / "1.checkpoint", "c")], "other weights")


class RecoveredView(Case):
    """No view puts point 1 just where the start has it. Its label overlaps that of point 4 if it stands there, and else only touches it."""

    def setUp(self):
        super().setUp()
        self.write("a.csv", "id,x,y\n0,0,0\n1,1000,0\n2,0,600\n3,1000,600\n4,1023.0769,0\n")
        self.write("start.csv", "id,placed,x0,y0,x1,y1,page_x,page_y\n0,0,,,,,100,100\n1,0,,,,,1400.001953125,100\n2,0,,,,,100,880\n3,0,,,,,1400,880\n")
        self.options = ["--fit", "--label-size", "30x7", "--start", "start.csv"]

    def test_a_point_keeps_its_very_place(self):
        self.placard("solve", "a.csv", *self.options, "-o", "out.csv")
        self.assertEqual(read_rows("out.csv")[1]["page_x"], "1400.001953125")

    def test_the_files_of_a_release_that_moved_it_open(self):
        self.assertEqual(self.report("check", "a.csv", STORED / "recovered-view.sol", *self.options)["placed"], 5)
        shutil.copy(STORED / "recovered-view.checkpoint", "c")
        for resumes in (1, 2):
            self.assertEqual(self.report("solve", "a.csv", *self.options, "--checkpoint", "c")["resumes"], resumes)


class SecondRelease(Case):
    def runs(self, extension):
        """Each stored file of this kind, the labels in its run's labeling, those that the run reported, and its command."""
        listed_runs = [(folder, *line.split()) for folder in SCENE_BY_GEOS.values() for line in (folder / "commands.txt").read_text().splitlines()]
        for folder, number, listed, reported, *words in listed_runs:
            if "scene.json" in words and folder != SCENE_BY_GEOS.get(geos_version()):
                continue
            path = folder / f"{number}.{extension}"
            needs = {"solver": "prove" in words, "gis.so": "scene.json" in words or extension in ("geojson", "gpkg"),
                     "text.so": "--label-size" not in words and "prove" not in words}
            if path.exists() and not harness.missing(*(need for need in needs if needs[need])):
                yield path, int(listed), int(reported), [SECOND / word if (SECOND / word).is_file() else word for word in words]

    def check(self, path, words, *more):
        search = [index for index, word in enumerate(words) if word in ("--effort", "--time-limit", "--split")]
        return self.report("check", words[1], path, *words[2:min(search, default=None)], *more)

    def test_each_labeling_passes_check_with_its_count(self):
        for path, listed, _, words in self.runs("sol"):
            self.assertEqual(self.check(path, words)["placed"], listed, path)

    def test_a_labeling_that_was_made_with_a_stroke_has_the_boxes_that_were_reported(self):
        path, _, _, words = next(run for run in self.runs("sol") if "--stroke" in run[3])
        self.check(path, words, "-o", "out.csv")
        self.assertEqual(positions("out.csv"), positions(path.with_suffix(".csv")))

    def test_each_checkpoint_resumes_and_then_resumes_again(self):
        for path, listed, _, words in self.runs("checkpoint"):
            shutil.copyfile(path, "c")
            for resumes in (1, 2):
                report = self.report(*words, "--checkpoint", "c", "--time-limit", 0)
                self.assertEqual(report["resumes"], resumes, path)
                self.assertGreaterEqual(report["placed"], listed, path)

    def test_placements_pass_check_and_stay_in_place(self):
        for extension in "csv", "geojson", "gpkg":
            for path, _, reported, words in self.runs(extension):
                self.assertEqual(self.check(path, words)["placed"], reported, path)
                if "--zoom" not in words:
                    self.placard(*words, "--start", path, "--seed", 9, "-o", "out.csv")
                    self.assertEqual(positions("out.csv"), positions(path.with_suffix(".csv")), path)

    def test_the_placements_of_a_scene_pass_check_under_any_geos(self):
        if harness.missing("gis.so", "text.so"):
            self.skipTest("scenes are not built")
        for path, placed in ((SECOND / "5.csv", 69), (SECOND / "5.gpkg", 69), (SCENE_BY_GEOS["3.13"] / "5.csv", 70)):
            self.assertEqual(self.report("check", SECOND / "scene.json", path)["placed"], placed, path)

    def test_the_python_calls_run_unchanged(self):
        pythons = [path for path in {sys.executable, SYSTEM_PYTHON} if os.path.exists(path)]
        pythons = [path for path in sorted(pythons) if self.call(path, "-c", "import numpy", status=None).returncode == 0]
        if not pythons or harness.SANITIZED:
            self.skipTest("Python cannot load this build, or has no NumPy")
        paths = {"PYTHONPATH": str(ROOT / "python"), "PLACARD_LIBRARY": str(BUILD / "libplacard.so")}
        self.call(pythons[0], "-B", SECOND / "calls.py", env={**os.environ, **paths})


class Shapes(Case):
    """Version 2 of the labeling, and 3 of the checkpoint."""
    WORDS = SECOND / "few.csv", "--size", "240x160", "--label-size", "40x9", "--symbol-size", 2, "--leaders", 30

    def assert_restores(self, folder):
        reported = shapes(folder / "leaders.csv")
        self.assertTrue((folder / "leaders.sol").read_text().startswith("# placard labeling 2\n"))
        self.assertEqual((folder / "leaders.checkpoint").read_bytes()[24], 3)
        self.placard("check", self.WORDS[0], folder / "leaders.sol", *self.WORDS[1:], "-o", "checked.csv")
        self.assertEqual(shapes("checked.csv"), reported)
        shutil.copyfile(folder / "leaders.checkpoint", "c")
        # A search that resumes may improve on the labels. Other placements as a start make it hold them, and the checkpoint overrides those.
        self.assertNotEqual(shapes(SECOND / "9.csv"), reported)
        self.assertEqual(self.report("solve", *self.WORDS, "--checkpoint", "c", "--start", SECOND / "9.csv", "-o", "resumed.csv")["resumes"], 1)
        self.assertEqual(shapes("resumed.csv"), reported)

    def test_the_stored_files_restore_what_was_reported(self):
        self.assert_restores(STORED)

    def test_files_of_this_build_do_too(self):
        self.placard("solve", *self.WORDS, "--effort", "fast", "--seed", 2, "-o", "leaders.sol", "-o", "leaders.csv", "--checkpoint", "leaders.checkpoint")
        self.assert_restores(Path())


if __name__ == "__main__":
    harness.main()
