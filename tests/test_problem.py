"""solve, prove, check and export all work on the user's problem."""
import itertools
import random
import re
from pathlib import Path

import harness
from harness import CASES, box_of, overlap, read_rows
from test_maps import MapCase, scatter, shown

OBJECTIVES = ("select", "free", "overlaps")


def tiny_problem(rng, values_vary=False):
    """For each point: its boxes, the weight of each, whether it is required, and its pin from 1, or 0."""
    points = []
    for _ in range(rng.randint(3, 7)):
        corners = [(rng.randrange(12), rng.randrange(7)) for _ in range(rng.randint(1, 3))]
        boxes = [(x, y, x + rng.randint(3, 7), y + 4) for x, y in corners]
        weights = [round(10 ** rng.uniform(0, 7.2)) for _ in boxes]
        points.append((boxes, weights if values_vary else weights[:1] * len(boxes), rng.random() < 0.3, rng.randint(1, len(boxes)) * (rng.random() < 0.15)))
    return points


def grade(points, choice, objective):
    """Unmet requirements and the value of a choice of positions from 1; None if it breaks a rule."""
    if any(number and pin and number != pin for (*_, pin), number in zip(points, choice)) or (objective != "select" and not all(choice)):
        return None
    labels = [(boxes[number - 1], weights[number - 1]) for (boxes, weights, *_), number in zip(points, choice) if number]
    hits = [sum(overlap(box, other) for other, _ in labels) - 1 for box, _ in labels]
    unmet = sum(bool(must or pin) and not number for (*_, must, pin), number in zip(points, choice))
    if objective == "overlaps":
        return unmet, sum(weight * hit for (_, weight), hit in zip(labels, hits)) / 2
    return None if objective == "select" and any(hits) else (unmet, sum(weight for (_, weight), hit in zip(labels, hits) if not hit))


def brute_force(points, objective):
    grades = filter(None, (grade(points, choice, objective) for choice in itertools.product(*(range(len(boxes) + 1) for boxes, *_ in points))))
    return min(grades, key=lambda found: (found[0], found[1] if objective == "overlaps" else -found[1]))


class BruteForce(MapCase):
    def state(self, points):
        self.write_rows("a.csv", [{"id": i, **dict(zip(("x0", "y0", "x1", "y1"), box)), "w": weight, "must": int(must), "pin": pin or ""}
                                  for i, (boxes, weights, must, pin) in enumerate(points) for box, weight in zip(boxes, weights)])
        return ["a.csv", "--weight", "w", "--require", "must", "--pin", "pin", "--threads", 1]

    def test_solve_and_prove_equal_brute_force(self):
        for seed in range(150):
            objective = OBJECTIVES[seed % 3]
            points = tiny_problem(random.Random(seed), values_vary=seed % 4 == 3 and objective != "overlaps")
            words, best = [*self.state(points), "--objective", objective], brute_force(points, objective)
            with self.subTest(seed=seed):
                report = self.report("solve", *words, "-o", "a.sol")
                self.assertEqual(((report["unmet"], report["value"]), grade(points, harness.read_sol("a.sol"), objective)), (best, best))
                report = self.report("prove", *words, "--algorithm", "greedy")
                self.assertEqual((report["unmet"], report["value"], report["bound"], report["optimal"]), (*best, best[1], True))

    def test_an_exported_model_has_the_requirements_even_if_they_contradict_each_other(self):
        contradictions = 0
        for seed in range(24):
            points = [(boxes, [weight % 50 + 1 for weight in weights], must or i < 2, pin) for i, (boxes, weights, must, pin) in
                      enumerate(tiny_problem(random.Random(seed), values_vary=seed % 2))]
            unmet, value = brute_force(points, "select")
            notices = self.placard("export", *self.state(points), "--set", f"reduce={seed % 3 // 2}", "-o", "a.lp").stderr
            self.call("cbc", "a.lp", "solve", "solution", "answer.txt")
            self.assertEqual(abs(float(re.match(r"Optimal - objective value (\S+)", Path("answer.txt").read_text()).group(1))), value)
            self.assertEqual("required labels together" in notices, unmet > 0)
            contradictions += unmet > 0
            report = self.report("prove", *self.state(points), "--algorithm", "greedy")  # with small weights, by the integer solver
            self.assertEqual((report["unmet"], report["value"], report["optimal"]), (unmet, value, True))
        self.assertGreater(contradictions, 5)


class Cases(MapCase):
    def test_a_proof_keeps_required_labels_and_check_counts_those_that_are_hidden(self):
        words = (CASES / "required/c.csv", "--require", "must")
        report = self.report("prove", *words, "-o", "out.csv")
        self.assertEqual((set(shown(read_rows("out.csv"))), report["value"], report["bound"], report["optimal"]), ({"A", "B"}, 2, 2, True))
        self.placard("solve", words[0], "-o", "plain.sol")
        done = self.placard("check", words[0], "plain.sol", *words[1:])
        self.assertRegex(done.stdout, "[12] requirements unmet")
        self.assertIn("c.csv:4: label B is pinned or must be shown", done.stderr)

    def test_a_heavy_label_is_freed(self):
        self.assertEqual(self.report("solve", CASES / "heavy-label/c.csv", "--objective", "free", "--weight", "w")["value"], 13847998)

    def test_a_requirement_changes_no_weight(self):
        self.assertEqual(self.report("solve", CASES / "pin-and-weights/c.csv", "--weight", "w", "--require", "must")["value"], 20000035)

    def test_small_weights_count_beside_large_ones(self):
        report = self.report("prove", CASES / "tiny-weights/c.csv", "--weight", "w", "-o", "out.csv")
        self.assertEqual((set(shown(read_rows("out.csv"))), report["bound"], report["optimal"]), ({"far", "big"}, 1000000001.4, True))

    def test_weights_that_are_rounded_get_a_notice_and_the_bound_allows_for_it(self):
        self.write("c.csv", "id,x0,y0,x1,y1,w\nfar,9,9,10,10,1e14\na,0,0,1,1,1.4\nb,2,0,3,1,1.4\nc,4,0,5,1,1.4\n")
        self.assertIn("rounded to multiples of 1", self.placard("solve", "c.csv", "--weight", "w").stderr)
        report = self.report("prove", "c.csv", "--weight", "w")
        self.assertTrue(1e14 + 4.2 <= report["bound"] <= 1e14 + 5 and not report["optimal"], report)

    def test_one_crowded_spot_does_not_turn_the_proof_off(self):
        calm = self.report("prove", CASES / "hot-spot/g.csv", "--positions", 4)["value"]
        self.write("hotter.csv", (CASES / "hot-spot/h.csv").read_text() + "".join(f"s{i},5000,5000,30,7\n" for i in range(6000)))
        for path in (CASES / "hot-spot/h.csv", "hotter.csv"):
            report = self.report("prove", path, "--positions", 4)
            self.assertEqual((report["value"], report["bound"], report["optimal"]), (730, calm + 4, True))

    def test_a_crowded_map_is_exported_whole(self):
        self.placard("export", self.write("a.csv", "x,y,width,height\n" + "5,5,30,7\n" * 2700), "--positions", 2, "-o", "a.graph")
        with open("a.graph") as graph:
            self.assertEqual(graph.readline(), f"5400 {2700 * 2699 + 2700} 10\n")

    def test_fewer_unmet_requirements_come_before_priority(self):
        self.write("c.csv", "id,x0,y0,x1,y1,w,must\nbig,0,0,10,1,9,1\nleft,0,0,4,1,2,1\nright,6,0,10,1,2,1\n")
        self.assertEqual(set(shown(self.label("c.csv", "--priority", "w", "--require", "must"))), {"left", "right"})

    def test_a_target_counts_only_once_the_requirements_are_met(self):
        report = self.report("solve", CASES / "required/c.csv", "--require", "must", "--target", 2, "--time-limit", 400)
        self.assertEqual((report["ending"], report["unmet"]), ("target", 0))

    def test_a_requirement_on_a_real_map_is_proven_like_any_other(self):
        places = [{**place, "must": int(place["rank"] < 4)} for place in scatter(400, 600, 400)]
        report = self.report("prove", self.write_rows("a.csv", places), "--positions", 4, "--require", "must", "--algorithm", "greedy")
        self.assertEqual((report["unmet"], report["optimal"]), (0, True))
        self.assertEqual(self.report("solve", "a.csv", "--positions", 4, "--require", "must")["value"], report["value"])


class Options(MapCase):
    def test_an_option_that_does_nothing_gets_one_notice(self):
        boxes, points = CASES / "priority-under-free/c.csv", self.write_rows("a.csv", scatter(5, 99, 99))
        graph = self.generate("a.dat", 5)
        for source, words, notice in ((boxes, ["--objective", "free", "--priority", "w"], "--priority does nothing unless the objective is select"),
                                      (boxes, ["--positions", 4], "--positions is for points"), (boxes, ["--offset", 4], "--offset is for points"),
                                      (points, ["--layer", "a"], "--layer is for GIS files"), (points, ["--font-size", 9], "no text is measured"),
                                      (points, ["--priority", "rank", "--target", 1], "--target is not used with --priority"),
                                      (points, ["--hold=false"], "--hold does nothing unless"), (graph, ["--weight", "w"], "--weight is for maps"),
                                      (graph, ["--checkpoint-interval", 5], "without --checkpoint")):
            with self.subTest(notice):
                self.assertEqual([notice in line for line in self.placard("solve", source, *words, "-o", "a.lp").stderr.splitlines()
                                  if "holds no" not in line], [True])
        self.assertEqual(self.placard("solve", points, "--priority", "rank", "--weight", "rank", "--offset", 1, "--size", "99x99").stderr, "")

    def test_without_holding_a_start_is_improved_everywhere(self):
        places = scatter(600, 400, 300)
        before = self.label(places, "--algorithm", "greedy")
        Path("out.csv").rename("before.csv")
        self.assertEqual(self.label(places, "--start", "before.csv"), before)
        after = self.label(places, "--start", "before.csv", "--hold=false")
        self.assertGreater(len(shown(after)), 1.1 * len(shown(before)))
        self.assertFalse(any(overlap(a, b) for a, b in itertools.combinations((box_of(row) for row in after if row["placed"] == "1"), 2)))


if __name__ == "__main__":
    harness.main("solver", "cbc")
