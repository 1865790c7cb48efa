"""What a release stored opens in every later one. tests/stored/README.md says how the files were made."""
import json
import shutil
import struct
import zlib
from pathlib import Path

import harness
from harness import ROOT, Case, read_rows, read_sol

STORED = ROOT / "tests" / "stored"
RELEASE = STORED / "release-1"


def stored_runs():
    """Each run's number, its counts of placed and free labels, and its options."""
    return [(number, int(placed), int(free), options) for number, placed, free, *options in map(str.split, (RELEASE / "commands.txt").read_text().splitlines())]


def without_search_options(options):
    return options[:options.index("--algorithm")] if "--algorithm" in options else options


def positions(path):
    return [(row["id"], row["position"], row["x0"]) for row in read_rows(path)]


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


if __name__ == "__main__":
    harness.main()
