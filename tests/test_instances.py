"""Quality on the published instances. They are looked for in $PLACARD_INSTANCES, or where instances/fetch puts them."""
import os
import statistics
from pathlib import Path

import harness
from harness import ROOT, Case, read_rows

FOLDER = Path(os.environ.get("PLACARD_INSTANCES", ROOT / "instances")).resolve()
BEST = {(row["instance"], row["objective"]): int(row["best"]) for row in read_rows(ROOT / "instances" / "best-known.csv")}


def best(path, objective):
    name = path.name.split(".")[0]
    return BEST.get((name, objective)) or BEST[name, "free"]  # where all are free, all can be selected


class Published(Case):
    def mean_free(self, paths, *words):
        return statistics.fmean(self.report("solve", path, *words)["free"] for path in paths)

    def test_the_swiss_instances_come_within_a_fiftieth_of_a_percent(self):
        for objective in ("free", "select"):
            gaps = []
            for path in sorted(FOLDER.glob("swiss/*.dat*")):
                report = self.report("solve", path, "--objective", objective, "-o", "a.sol")
                gaps += [1 - report["free"] / best(path, objective)] if (path.name.split(".")[0], objective) in BEST else []
                if path.name.startswith(("chH04L24", "chH03L32", "chH02L48")):  # the others may end sooner, with less to share
                    self.assertGreaterEqual(report["parallelism"], 16, path)
            self.assert_counts(report, path, "a.sol")
            self.assertLess(statistics.fmean(gaps), 0.0002)

    def test_lorenas_instances_are_solved_and_proven(self):
        for number, path in enumerate(sorted(FOLDER.glob("lorena/*.dat*"))):
            for objective in ("free", "select")[:1 if number % 4 else 2]:
                report = self.report("solve" if harness.missing("solver") else "prove", path, "--objective", objective)
                self.assertEqual((report["free"], report.get("optimal", True)), (best(path, objective), True), path)

    def test_solve_finds_lorenas_optima_and_proves_those_under_select(self):
        for path in sorted(FOLDER.glob("lorena/*.dat*")):
            self.assertEqual(self.report("solve", path)["free"], best(path, "free"), path)
            report = self.report("solve", path, "--objective", "select")
            self.assertEqual((report["free"], report["optimal"]), (best(path, "select"), True), path)

    def test_solve_proves_the_sparse_swiss_instances_under_select_and_leaves_its_time(self):
        for name in ("chH02L24p4", "chH03L16p4", "chH04L12p4", "chH02L32p4"):
            path = next(FOLDER.glob(f"swiss/{name}.dat*"))
            report = self.report("solve", path, "--objective", "select", "--time-limit", 100)
            self.assertEqual((report["bound"], report["optimal"], report["ending"]), (best(path, "select"), True, "finished"))

    def test_the_sparse_swiss_instances_are_proven_under_select(self):
        if harness.missing("solver"):
            self.skipTest("the solver is not built")
        for name in ("chH02L24p4", "chH03L16p4", "chH04L12p4", "chH02L32p4"):
            path = next(FOLDER.glob(f"swiss/{name}.dat*"))
            report = self.report("prove", path, "--objective", "select", "-o", "a.sol")
            self.assertEqual((report["free"], report["optimal"]), (best(path, "select"), True))
        self.assert_counts(report, path, "a.sol")

    def test_each_method_keeps_its_measured_quality(self):
        paths = sorted(FOLDER.glob("lorena/d1000_*"))
        for method, least, step in (("auto", 938.6, 1), ("falp", 904, 1), ("tabu", 905, 1), ("popmusic", 926.5, 1), ("loga", 939, 3)):
            self.assertGreaterEqual(self.mean_free(paths[::step], "--algorithm", method), least, method)


if __name__ == "__main__":
    here = list(FOLDER.glob("swiss/*.dat*")) and len(list(FOLDER.glob("lorena/d1000_*"))) == 25
    harness.main(reason=None if here else "the published instances are not here; instances/fetch gets them")
