"""When `solve` ends by itself, and when it may say that its labeling is optimal."""
import itertools
import random

import harness
from harness import Case

PAGE = ("--size", "400x300", "--fit=false")


def scatter(seed, count, side):
    """Labels of 30x7 on a square, with a weight and a priority."""
    rng = random.Random(seed)
    return [{"x": round(50 + rng.uniform(0, side), 2), "y": round(50 + rng.uniform(0, side), 2), "width": 30, "height": 7,
             "w": rng.randint(1, 9), "rank": rng.random()} for _ in range(count)]


def corners(row):
    return [(x, y, x + 30, y + 7) for x in (row["x"], row["x"] - 30) for y in (row["y"], row["y"] - 7)]


def brute_force(rows, objective, weighted):
    best = 0
    for boxes in itertools.product(*(corners(row) + [None] * (objective == "select") for row in rows)):
        shown = [(box, row["w"] if weighted else 1) for box, row in zip(boxes, rows) if box]
        free = [weight for i, (box, weight) in enumerate(shown)
                if not any(harness.overlap(box, other) for j, (other, _) in enumerate(shown) if i != j)]
        best = max(best, sum(free))
    return best


class Optimal(Case):
    def solve(self, rows, *words):
        self.write_rows("map.csv", rows)
        return self.report("solve", "map.csv", *PAGE, *words)

    def test_the_optimum_of_a_tiny_map_is_that_of_brute_force(self):
        short_of_all = 0
        for seed, objective, weighted in itertools.product(range(4), ("free", "select"), (False, True)):
            rows = scatter(seed, 6, 8)
            report = self.solve(rows, "--positions", 4, "--objective", objective, *(["--weight", "w"] if weighted else []))
            best = brute_force(rows, objective, weighted)
            self.assertEqual((report["optimal"], report["value"], report["bound"], report["gap"]), (True, best, best, 0))
            short_of_all += report["free"] < 6
        self.assertGreater(short_of_all, 12)

    def test_a_map_that_is_closed_leaves_its_time_limit_unused(self):
        report = self.solve(scatter(1, 120, 200), "--time-limit", 600)
        self.assertEqual((report["optimal"], report["ending"]), (True, "finished"))
        self.assertLess(report["placed"], 120)
        self.assertIn("optimal: the bound is", self.placard("solve", "map.csv", *PAGE).stdout)

    def test_a_crowded_map_gets_no_claim_and_no_bound(self):
        report = self.solve(scatter(1, 600, 200))
        self.assertEqual((report["optimal"], "bound" in report, "gap" in report), (False, False, False))
        self.assertNotIn("optimal", self.placard("solve", "map.csv", *PAGE).stdout)

    def test_a_search_of_another_problem_than_the_users_proves_nothing(self):
        rows = scatter(1, 120, 200)
        self.assertTrue(self.solve(rows, "-o", "first.csv")["optimal"])
        for words in (["--priority", "rank"], ["--leaders", 1], ["--split"], ["--algorithm", "greedy"]):
            self.assertFalse(self.solve(rows, *words)["optimal"], words)
        rows.append({**rows[0], "x": 10})
        self.assertFalse(self.solve(rows, "--start", "first.csv")["optimal"])
        self.assertTrue(self.solve(rows, "--start", "first.csv", "--hold=false")["optimal"])

    def test_a_hidden_requirement_of_no_weight_is_not_optimal(self):
        self.write("first.csv", "id,placed,x0,y0,x1,y1,page_x,page_y,x,y\n0,1,40.8,33.6,70.8,40.6,40.8,33.6,40.8,33.6\n1,1,51.9,16,81.9,23,51.9,16,51.9,16\n"
                   "2,1,14.3,20.8,44.3,27.8,44.3,27.8,44.3,27.8\n3,1,47.1,24.1,77.1,31.1,47.1,31.1,47.1,31.1\n"
                   "4,1,35.4,8,65.4,15,35.4,15,35.4,15\n5,0,,,,,47.8,11.6,47.8,11.6\n")
        self.write("map.csv", "id,x,y,w,req,width,height\n0,43.8,33.6,0,1,30,7\n1,51.9,16,1,0,30,7\n2,44.3,27.8,0,1,30,7\n"
                   "3,47.1,31.1,0,0,30,7\n4,35.4,15,0,1,30,7\n5,47.8,11.6,0,1,30,7\n")
        words = ("solve", "map.csv", "--size", "84x44", "--fit=false", "--positions", 4, "--require", "req", "--weight", "w", "--start", "first.csv")
        held, free = self.report(*words), self.report(*words, "--hold=false")
        self.assertEqual([(report["unmet"], report["optimal"]) for report in (held, free)], [(1, False), (0, True)])

    def test_a_time_limit_goes_into_shorter_leaders_once_all_labels_are_shown(self):
        words = ("solve", harness.ROOT / "examples" / "plots" / "countries.csv", "--leaders", 30)
        usual, timed = self.report(*words), self.report(*words, "--time-limit", 600)
        self.assertEqual((usual["placed"], timed["placed"], timed["ending"]), (235, 235, "finished"))
        self.assertLess(timed["position_cost"], 0.9 * usual["position_cost"])

    def test_showing_every_label_is_optimal_with_priorities_too(self):
        report = self.solve(scatter(1, 20, 200), "--priority", "rank")
        self.assertEqual((report["placed"], report["optimal"]), (20, True))


if __name__ == "__main__":
    harness.main()
