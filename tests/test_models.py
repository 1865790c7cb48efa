"""Exported models under the cbc program, and `placard prove`, against brute force."""
import itertools
import json
import random
import re
import signal
from pathlib import Path

import harness
from harness import PLACARD, Case, overlap, wait_until

COSTS = (0, 0.4, 0.6)


def random_points(rng):
    """For each point, its weight and its boxes."""
    corners = [[(rng.randrange(12), rng.randrange(8)) for _ in range(rng.randint(1, 3))] for _ in range(6)]
    return [(rng.choice((1, 2, 3.5)), [(x, y, x + 6, y + 4) for x, y in places]) for places in corners]


def optimum(points, objective, weighted, preferences):
    values = []
    for choice in itertools.product(*(range(-(objective == "select"), len(boxes)) for _, boxes in points)):
        labels = [(weight if weighted else 1, boxes[i], COSTS[i] * preferences) for (weight, boxes), i in zip(points, choice) if i >= 0]
        hits = [sum(overlap(label[1], other[1]) for other in labels) - 1 for label in labels]
        if objective == "overlaps":
            values.append(sum(weight * (cost + hit * (1 + cost)) for (weight, _, cost), hit in zip(labels, hits)) / (1 if preferences else 2))
        elif objective == "free" or not any(hits):
            values.append(sum(label[0] for label, hit in zip(labels, hits) if not hit))
    return min(values) if objective == "overlaps" else max(values)


class Models(Case):
    def cbc(self, path):
        self.call("cbc", path, "solve", "solution", "answer.txt")
        return float(re.match(r"Optimal - objective value (\S+)", Path("answer.txt").read_text()).group(1))

    def test_each_model_and_each_proof_has_the_brute_force_optimum(self):
        for seed, (objective, weighted, preferences) in enumerate(itertools.product(("free", "select", "overlaps"), (False, True), (False, True))):
            points = random_points(random.Random(seed))
            self.write_rows("a.csv", [{"id": i, **dict(zip(("x0", "y0", "x1", "y1"), box)), "w": weight} for i, (weight, boxes) in enumerate(points)
                                      for box in boxes])
            words = ["a.csv", "--objective", objective, *["--weight", "w"] * weighted, *["--preferences"] * preferences]
            expected = optimum(points, objective, weighted, preferences)
            for model, reduce in (("clique", 0), ("clique", 1), ("strengthened", 0), ("basic", 0)):
                with self.subTest(words=words, model=model):
                    self.placard("export", *words, "--set", f"model={model}", "--set", f"reduce={reduce}", "-o", "a.lp", "-o", "a.mps")
                    self.assertAlmostEqual(abs(self.cbc("a.lp")), expected)
                    self.assertAlmostEqual(self.cbc("a.mps"), expected if objective == "overlaps" else -expected)
            report = self.report("prove", *words, "--algorithm", "greedy")
            self.assertEqual((report["optimal"], report["gap"]), (True, 0))
            self.assertAlmostEqual(report["bound"], expected)

    def test_a_proof_that_is_cut_short_has_a_bound_and_is_not_optimal(self):
        self.generate("a.dat", 2500, "--page", "792x612")
        reached = self.report("solve", "a.dat")["free"]
        for method, limit in itertools.product(("clique", "lagrangean"), (0, 1)):
            report = self.report("prove", "a.dat", "--time-limit", limit, "--set", f"method={method}")
            self.assertTrue(reached <= report["bound"] <= 2500 and not report["optimal"] and report["gap"] > 0)
        self.assertLess(self.report("prove", "a.dat", "--set", "passes=1")["bound"], reached * 1.1)  # the trivial bound is 2500

    def test_ctrl_c_reaches_into_the_integer_solver(self):
        self.generate("a.dat", 1500, "--page", "792x612")
        process = self.start(PLACARD, "prove", "a.dat", "--time-limit", 4000, "--set", "method=lagrangean", "--set", "clusters=1", "-o", "a.sol", "--json")

        def solvers():
            return [child for task in Path(f"/proc/{process.pid}/task").iterdir() for child in (task / "children").read_text().split()]
        wait_until(solvers, "the solver program")
        started = solvers()
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate(timeout=60)[0])
        self.assertEqual((process.returncode, report["optimal"]), (130, False))
        self.assert_counts(report, "a.dat", "a.sol")
        self.assertFalse(any(Path(f"/proc/{child}").exists() for child in started))

    def test_a_strict_priority_may_keep_a_labeling_below_the_bound(self):
        self.write("c.csv", "id,x0,y0,x1,y1,w\nbig,0,0,10,1,3\nleft,0,0,4,1,2\nright,6,0,10,1,2\n")
        report = self.report("prove", "c.csv", "--priority", "w")
        self.assertEqual((report["value"], report["bound"], report["optimal"]), (1, 2, False))

    def test_a_thinned_map_has_a_bound_that_holds_for_all_its_points(self):
        report = self.report("prove", self.write("a.csv", "x,y,width,height\n" + "5,5,30,7\n" * 5000))
        self.assertEqual((report["value"], report["bound"], report["optimal"]), (4, 4, True))

    def test_threads_do_not_change_a_proof(self):
        for objective, page in (("free", "500x380"), ("select", "420x320")):  # the second needs waves
            self.generate("a.dat", 500, "--page", page)
            words = "prove", "a.dat", "--objective", objective, "--algorithm", "greedy", "--set", "passes=1"
            reports = [self.report(*words, "--threads", threads, "-o", f"{threads}.sol") for threads in (1, 3)]
            self.assertEqual(reports[0]["bound"], reports[1]["bound"])
            self.assert_same_bytes("1.sol", "3.sol")


if __name__ == "__main__":
    harness.main("solver", "cbc")
