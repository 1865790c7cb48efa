"""Crowded, weighted maps with many positions."""
import random
from pathlib import Path

import harness
from harness import Case, box_of, overlap, read_rows


def towns(count, side, seed=1):
    rng = random.Random(seed)
    return [{"id": i, "x": round(rng.uniform(0, side), 2), "y": round(rng.uniform(0, side), 2), "width": rng.randrange(20, 60), "height": 12,
             "people": int(100 * rng.paretovariate(0.8))} for i in range(count)]


class Crowded(Case):
    def test_sliding_labels_touch_their_points_and_show_more(self):
        path, placed = self.write_rows("a.csv", towns(400, 400)), {}
        for positions in (8, 16, 32):
            self.placard("solve", path, "--positions", positions, "--effort", "fast", "-o", "out.csv")
            rows = [row for row in read_rows("out.csv") if row["placed"] == "1"]
            placed[positions] = len(rows)
            for i, row in enumerate(rows):
                (x0, y0, x1, y1), x, y = box_of(row), float(row["x"]), float(row["y"])
                self.assertAlmostEqual(max(x0 - x, x - x1, y0 - y, y - y1), 0)
                self.assertFalse(any(overlap(box_of(row), box_of(other)) for other in rows[:i]))
        self.assertLess(placed[8], min(placed[16], placed[32]))

    def test_any_threads_and_kernels_give_the_same_bytes(self):
        path = self.write_rows("a.csv", towns(2500, 500))
        for words in (["--positions", 16], ["--weight", "people"]):
            results = set()
            for more in (["--threads", 1], ["--threads", 3], ["--threads", 2, "--kernels", "scalar"]):
                self.placard("solve", path, "--effort", "fast", "--set", "r=800", *words, *more, "-o", "out.sol")
                results.add(Path("out.sol").read_bytes())
            self.assertEqual(len(results), 1)

    def test_a_limit_that_reading_exceeds_gives_one_greedy_pass_and_a_notice(self):
        path = self.write_rows("a.csv", towns(3000, 900))
        for objective in ("select", "free", "overlaps"):
            done = self.placard("solve", path, "--objective", objective, "--time-limit", 0.0001, "-o", "out.sol")
            self.assertIn("one greedy pass", done.stderr)
            self.placard("check", path, "out.sol", "--objective", objective)


if __name__ == "__main__":
    harness.main()
