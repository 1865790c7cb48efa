"""--split under a real mpirun."""
import gzip
import json
import os
import random
import signal
import struct
import subprocess
from pathlib import Path

import harness
from harness import BUILD, PLACES, Case, read_rows, wait_until

MPIRUN = ("mpirun", "--oversubscribe", "--bind-to", "none")
PROGRAM = BUILD / "placard-mpi"


def clustered(count):
    rng = random.Random(1)
    towns = [(rng.uniform(0, 4000), rng.uniform(0, 3000), rng.choice((90, 250))) for _ in range(12)]
    return [{"id": f"a place with a long id {i}", "x": round(rng.gauss(x, spread), 1), "y": round(rng.gauss(y, spread), 1), "width": rng.randrange(10, 30),
             "height": 6, "worth": rng.randrange(1, 400) / 4} for i in range(count) for x, y, spread in [rng.choice(towns)]]


class Split(Case):
    def on(self, ranks, *words, **more):
        done = self.call(*MPIRUN, "-np", ranks, PROGRAM, "solve", *words, "--split", "--effort", "fast", "--json", **more)
        self.notices = done.stderr
        return json.loads(done.stdout or "null")

    def assert_recounts(self, report, *words):
        checked = self.report("check", *words)
        self.assertEqual([checked[key] for key in ("points", "placed", "free", "overlaps", "value")],
                         [report[key] for key in ("points", "placed", "free", "overlaps", "value")])

    def test_any_number_of_ranks_gives_the_same_bytes_under_each_objective(self):
        self.write_rows("a.csv", clustered(9000))
        for objective, counts in (("select", (2, 3, 8)), ("free", (3,)), ("overlaps", (2,))):
            words = ("--objective", objective, "--weight", "worth")
            alone = self.report("solve", "a.csv", *words, "--split", "--effort", "fast", "-o", "1.sol", "-o", "1.csv")
            self.assert_recounts(alone, "a.csv", "1.sol", *words)
            for ranks in counts:
                self.on(ranks, "a.csv", *words, "-o", "n.sol", "-o", "n.csv", "-o", "n.csv.gz")
                self.assertEqual(self.notices, "")
                self.assert_same_bytes("1.sol", "n.sol")
                self.assert_same_bytes("1.csv", "n.csv")
                self.assertEqual(gzip.decompress(Path("n.csv.gz").read_bytes()), Path("1.csv").read_bytes())

    def test_a_folder_with_a_long_path_or_a_colon_is_written_to(self):
        self.write_rows("a.csv", clustered(3000))
        self.report("solve", "a.csv", "--split", "--effort", "fast", "-o", "1.csv")
        for folder in Path("d" * 225), Path("e" * 250, "f" * 250, "nfs:g").resolve():
            folder.mkdir(parents=True)
            self.on(2, "a.csv", "-o", folder / "n.csv")
            self.assert_same_bytes("1.csv", folder / "n.csv")
            self.assertEqual(os.listdir(folder), ["n.csv"])

    def test_placements_are_those_that_one_process_writes_for_the_labeling(self):
        self.write_rows("a.csv", clustered(9000))
        self.on(3, "a.csv", "-o", "a.sol", "-o", "split.csv")
        self.placard("check", "a.csv", "a.sol", "-o", "whole.csv")
        self.assert_same_bytes("split.csv", "whole.csv")
        # Settling again changes nothing, so no seam has kept a label from a position that it prefers.
        self.placard("solve", "a.csv", "--start", "a.sol", "--target", 1, "--time-limit", 0, "-o", "again.csv")
        self.assert_same_bytes("split.csv", "again.csv")

    def test_a_map_in_degrees_is_laid_out_as_a_whole_and_a_picture_goes_through_one_rank(self):
        report = self.on(3, PLACES, "-o", "split.csv", "-o", "a.svg", "-o", "a.sol")
        self.assertIn("a.svg needs the whole map", self.notices)
        self.assertEqual(Path("a.svg").read_text().count("<text"), report["placed"])
        self.placard("check", PLACES, "a.sol", "-o", "whole.csv")
        self.assert_same_bytes("split.csv", "whole.csv")

    def test_a_graph_and_what_cannot_be_read_in_parts_are_still_searched_in_tiles(self):
        self.generate("a.dat", 9000)
        unsplit = self.report("solve", "a.dat", "--effort", "fast")
        reports = [self.on(ranks, "a.dat", "-o", f"{ranks}.sol") for ranks in (1, 3)]
        self.assertIn("every rank holds the whole conflict graph", self.notices)
        self.assert_same_bytes("1.sol", "3.sol")
        self.assert_counts(reports[1], "a.dat", "3.sol")
        self.assertGreater(reports[1]["free"], 0.998 * unsplit["free"])
        for path, words, cause in ((self.generate("a.csv.gz", 300), (), "only a plain CSV"),
                                   (self.generate("b.csv", 300), ("--encoding", "latin1"), "--encoding")):
            self.assert_recounts(self.on(2, path, *words, "-o", "a.sol"), path, "a.sol", *words)
            self.assertIn(cause, self.notices)

    def test_more_ranks_than_rows_and_a_fault_in_a_late_part(self):
        self.assertEqual(self.on(5, self.write("two.csv", "x,y,width,height\r\n1,1,30,7\r\n,,30,7\r\n2,2,30,7"), "-o", "out.csv")["placed"], 2)
        self.assertIn("two.csv:3: 1 row has no coordinates", self.notices)
        self.assertEqual([row["id"] for row in read_rows("out.csv")], ["1", "2", "3"])
        rows = clustered(900)
        rows[850]["width"] = -3
        self.on(3, self.write_rows("a.csv", rows), status=1)
        self.assertIn('a.csv:852: column "width"', self.notices)

    def test_after_a_rank_is_killed_the_checkpoint_resumes_on_other_ranks_or_none(self):
        words = ("solve", self.generate("a.csv", 9000), "--checkpoint", "c", "--checkpoint-interval", 0, "-o", "a.sol", "--json")
        process = self.start(*MPIRUN, "-np", 3, PROGRAM, *words, "--split", "--time-limit", 4000)
        wait_until(Path("c").exists, "a checkpoint")
        os.kill(int(subprocess.check_output(["pgrep", "-P", str(process.pid)], text=True).split()[-1]), signal.SIGKILL)
        self.assertNotEqual(process.wait(timeout=90), 0)
        self.assertFalse(Path("a.sol").exists())
        placed = 0
        for resumes, launcher in enumerate(((*MPIRUN, "-np", 2, PROGRAM), (harness.PLACARD,), (*MPIRUN, "-np", 4, PROGRAM)), 1):
            report = json.loads(self.call(*launcher, *words, "--effort", "fast", *(["--split"] if len(launcher) > 1 else [])).stdout)
            self.assertTrue(report["resumes"] == resumes and report["placed"] >= placed)
            self.assert_recounts(report, "a.csv", "a.sol")
            placed = report["placed"]

    def test_the_best_effort_starts_with_three_quick_rounds_and_can_be_stopped_after_them(self):
        """The checkpoint's progress counts rounds."""
        self.write_rows("a.csv", clustered(9000))
        process = self.start(*MPIRUN, "-np", 2, PROGRAM, "solve", "a.csv", "--split", "--effort", "best", "--checkpoint", "c", "--checkpoint-interval", 0,
                             "-o", "a.sol", "--json")
        wait_until(lambda: Path("c").exists() and struct.unpack_from("<q", Path("c").read_bytes(), 64)[0] == 3, "the quick rounds")
        os.kill(int(subprocess.check_output(["pgrep", "-P", str(process.pid)], text=True).split()[-1]), signal.SIGTERM)
        report = json.loads(process.communicate(timeout=90)[0])
        self.assertEqual((process.returncode, report["ending"]), (143, "stopped"))
        self.assert_recounts(report, "a.csv", "a.sol")

    def test_a_signal_on_one_rank_stops_all_and_keeps_the_labeling(self):
        process = self.start(*MPIRUN, "-np", 2, PROGRAM, "solve", self.generate("a.csv", 9000), "--split", "--checkpoint", "c", "--checkpoint-interval", 0,
                             "--time-limit", 4000, "-o", "a.sol", "--json")
        wait_until(Path("c").exists, "a checkpoint")
        os.kill(int(subprocess.check_output(["pgrep", "-P", str(process.pid)], text=True).split()[-1]), signal.SIGTERM)
        report = json.loads(process.communicate(timeout=90)[0])
        self.assertEqual((process.returncode, report["ending"]), (143, "stopped"))
        self.assert_recounts(report, "a.csv", "a.sol")


if __name__ == "__main__":
    harness.main("placard-mpi", "mpirun", "text.so")
