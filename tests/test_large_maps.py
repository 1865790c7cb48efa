"""Maps that are searched in tiles: by one process because they are large, and by ranks with --split."""
import collections
import json
import random
import shutil
from pathlib import Path

import harness
from harness import BUILD, ROOT, Case, read_rows

MPIRUN = ("mpirun", "--oversubscribe", "--bind-to", "none")
STORED = ROOT / "tests" / "stored"
FAST = ("--effort", "fast")
SIDES = {"NE": (0, 0), "NW": (-1, 0), "SE": (0, -1), "SW": (-1, -1), "E": (0, -0.5), "W": (-1, -0.5), "N": (-0.5, 0), "S": (-0.5, -1)}


def cities(count, seed=1):
    """Three cities have nearly all the conflicts, and there are more tiles than that, so tiles of equal work must cut through them.
    The middle of one is crowded enough to be thinned. Halves of whole numbers keep every sum exact."""
    rng = random.Random(seed)
    spread = count**0.5
    middles = [(0, 0, 0.4 * spread), (40 * spread, 0, 1.5 * spread), (10 * spread, 30 * spread, 2 * spread), (20 * spread, 10 * spread, 20 * spread)]
    return [{"id": f"p{i}", "x": round(rng.gauss(x, wide)), "y": round(rng.gauss(y, wide)), "width": rng.randrange(10, 40), "height": 6,
             "rank": int(rng.paretovariate(0.7)), "must": int(rng.random() < 0.004), "pin": "SW" if rng.random() < 0.002 else "", "size": rng.randrange(1, 5)}
            for i in range(count) for x, y, wide in [rng.choice(middles)]]


def box_at(row, side):
    x, y, width, height = (float(row[key]) for key in ("x", "y", "width", "height"))
    left, low = x + SIDES[side][0] * width, y + SIDES[side][1] * height
    return left, low, left + width, low + height


class Labels:
    """The shown labels of placements, in the cells of a grid."""

    def __init__(self, rows):
        self.cells = collections.defaultdict(list)
        for row in rows:
            if row["placed"] == "1":
                box = tuple(float(row[key]) for key in ("x0", "y0", "x1", "y1"))
                for cell in self.cells_under(box):
                    self.cells[cell].append((box, row))

    @staticmethod
    def cells_under(box):
        return [(x, y) for x in range(int(box[0] // 40), int(box[2] // 40) + 1) for y in range(int(box[1] // 12), int(box[3] // 12) + 1)]

    def in_way(self, row, side):
        own = box_at(row, side)
        return {other["id"]: other for cell in self.cells_under(own) for box, other in self.cells[cell]
                if other is not row and box[0] < own[2] and own[0] < box[2] and box[1] < own[3] and own[1] < box[3]}


class Tiled(Case):
    def on(self, ranks, *words, **more):
        done = self.call(*MPIRUN, "-np", ranks, BUILD / "placard-mpi", "solve", *words, "--split", "--json", **more)
        self.notices = done.stderr
        return json.loads(done.stdout or "null")

    def assert_strict(self, path):
        """No labels overlap, none is hidden only by lower ones, none would rather stand elsewhere, and blocked_by names all that are in the way."""
        rows = read_rows(path)
        labels = Labels(rows)
        for row in rows:
            if row["placed"] == "1":
                self.assertEqual(box_at(row, row["position"]), tuple(float(row[key]) for key in ("x0", "y0", "x1", "y1")))
                self.assertEqual(next(side for side in SIDES if not labels.in_way(row, side)), row["position"], row)
                continue
            in_way = [labels.in_way(row, side) for side in SIDES]
            for others in in_way:
                self.assertTrue(any(int(other["rank"]) >= int(row["rank"]) for other in others.values()), row)
            self.assertEqual(set(row["blocked_by"].split("|")), set().union(*in_way))
        return sum(row["placed"] == "1" for row in rows)

    def test_priority_is_strict_where_borders_cut_through_cities(self):
        words = self.write_rows("a.csv", cities(20000)), "--priority", "rank", *FAST
        whole = self.report("solve", *words)
        for ranks in 1, 2, 3, 8:
            report = self.on(ranks, *words, "-o", f"{ranks}.csv")
            self.assertEqual(self.notices, "")
            self.assert_same_bytes("1.csv", f"{ranks}.csv")
        self.assertEqual(self.assert_strict("8.csv"), report["placed"])
        self.assertGreater(report["placed"], 0.99 * whole["placed"])
        self.assertLess(report["placed"], 0.7 * report["points"])

    def test_a_start_by_priority_loses_no_labels(self):
        words = self.write_rows("a.csv", cities(9000)), "--priority", "rank", "--split"
        good = self.report("solve", *words, "-o", "good.sol")
        self.assertGreaterEqual(self.report("solve", *words, *FAST, "--start", "good.sol")["placed"], good["placed"])

    def test_a_heavy_label_is_shown_wherever_borders_cross(self):
        """Heavy labels are too far apart to meet, and each outweighs all others together."""
        rng = random.Random(2)
        heavy = [{"x": x, "y": y, "width": 20, "height": 6, "worth": 10**6} for x in range(0, 3000, 45) for y in range(0, 900, 14)]
        light = [{"x": rng.randrange(3000), "y": rng.randrange(900), "width": 20, "height": 6, "worth": 1} for _ in range(20000)]
        report = self.on(2, self.write_rows("a.csv", heavy + light), "--weight", "worth", *FAST)
        self.assertEqual(report["value"] // 10**6, len(heavy))

    def test_a_chain_of_labels_that_push_each_other_aside_is_followed_through_all_tiles(self):
        """Each label covers its neighbours, and the start shows the wrong ones."""
        self.write_rows("a.csv", [{"x": 10 * i, "y": 0, "width": 15, "height": 6, "rank": i} for i in range(9000)])
        self.write("start.sol", "1\n0\n" * 4500)
        self.on(3, "a.csv", "--positions", "NE", "--priority", "rank", "--start", "start.sol", "--time-limit", 0, "-o", "out.csv")
        self.assertEqual([row["placed"] for row in read_rows("out.csv")], ["0", "1"] * 4500)

    def test_constraints_and_dots_divide(self):
        self.write_rows("a.csv", cities(9000))
        for words in (("--priority", "rank", "--require", "must", "--pin", "pin"), ("--weight", "rank", "--symbol-size", "size", "--padding", 1),
                      ("--unlabelled", "draw", "--symbol-size", 2, "--require", "must"), ("--positions", 16, "--preferences")):
            alone = self.placard("solve", "a.csv", *words, *FAST, "--split", "-o", "1.csv", "-o", "1.sol")
            report = self.on(3, "a.csv", *words, *FAST, "-o", "3.csv")
            self.assertEqual(self.notices, alone.stderr)
            self.assertNotIn("one rank", self.notices)
            self.assert_same_bytes("1.csv", "3.csv")
            checked = self.report("check", "a.csv", "1.sol", *words, "-o", "checked.csv")
            self.assert_same_bytes("1.csv", "checked.csv")
            for key in "placed", "value", "unmet":
                self.assertEqual(report[key], checked[key], words)
            self.assertEqual(self.notices.count("must be shown, and is not"), min(report["unmet"], 20))

    def test_a_start_moves_only_the_labels_near_an_edit(self):
        rows = cities(9000)
        self.on(2, self.write_rows("a.csv", rows), *FAST, "-o", "before.csv")
        self.on(3, "a.csv", *FAST, "--start", "before.csv", "--seed", 5, "-o", "same.csv")
        self.assert_same_bytes("before.csv", "same.csv")
        new = {**rows[0], "id": "new", "x": 3800, "y": 0, "must": 1}
        self.write_rows("b.csv", [new, *({**row, "must": 0} for row in rows)])
        for ranks in 1, 3:
            self.on(ranks, "b.csv", *FAST, "--require", "must", "--start", "before.csv", "-o", f"{ranks}.csv")
        self.assert_same_bytes("1.csv", "3.csv")
        added, *after = read_rows("3.csv")
        moved = [row for row, old in zip(after, read_rows("before.csv")) if row["position"] != old["position"]]
        self.assertEqual(added["placed"], "1")
        self.assertTrue(all(abs(float(row["x"]) - 3800) < 200 and abs(float(row["y"])) < 50 for row in moved), moved)

    def test_a_pile_and_a_far_point_do_no_harm(self):
        rows = [{"x": 5, "y": 5, "width": 30, "height": 7}] * 9000 + [{"x": 1e12, "y": -1e12, "width": 30, "height": 7}]
        self.assertEqual(self.on(3, self.write_rows("a.csv", rows), *FAST)["placed"], 5)

    def test_one_process_tiles_a_large_map_by_itself(self):
        words = self.generate("a.csv", 100000), "--positions", 4, *FAST
        report = self.report("solve", *words, "--threads", 1, "-o", "1.csv", "-o", "1.sol")
        self.report("solve", *words, "--threads", 3, "-o", "3.csv", "-o", "3.geojson")
        self.on(2, *words, "-o", "split.csv")
        for other in "3.csv", "split.csv":
            self.assert_same_bytes("1.csv", other)
        self.assertEqual(Path("3.geojson").read_text().count('"Polygon"'), report["placed"])
        self.assertEqual(self.report("check", *words[:3], "1.sol")["placed"], report["placed"])
        # Another method has the whole graph, and so another fingerprint.
        greedy = self.report("solve", *words, "--algorithm", "greedy", "-o", "greedy.sol")
        self.assertEqual(self.report("check", *words[:3], "greedy.sol")["placed"], greedy["placed"])
        self.assertGreater(self.report("solve", *words, "--start", "greedy.sol")["placed"], greedy["placed"])

    def test_stored_labels_with_the_fingerprint_of_a_whole_graph_open_on_ranks(self):
        runs = (("release-1/1", 295, "--size 900x600 --label-size 40x10 --priority population --require must --pin pin"),
                ("release-1/2", 274, "--size 900x600 --label-size 40x10 --weight population --positions 4"),
                ("release-2/2", 79, "--size 500x320 --label-size 40x9 --symbol-size 4 --padding 2 --positions 32 --weight population"),
                ("release-2/8", 104, "--size 500x320 --label-size 40x9"))
        for name, placed, options in runs:
            words = (STORED / name).with_name("places.csv"), *options.split(), "--time-limit", 0
            self.assertEqual(self.on(2, *words, "--start", STORED / f"{name}.sol")["placed"], placed)
            shutil.copyfile(STORED / f"{name}.checkpoint", "c")
            for resumes in 1, 2:
                report = self.on(resumes + 1, *words, "--checkpoint", "c")
                self.assertEqual((report["resumes"], report["placed"]), (resumes, placed))
                self.assertEqual("one rank reads it" in self.notices, resumes == 1)

    def test_a_tiled_checkpoint_opens_only_for_its_own_priorities(self):
        words = STORED / "release-1" / "places.csv", "--size", "900x600", "--label-size", "40x10", "--weight", "population", "--checkpoint", "c"
        for solve in (lambda *more: self.on(2, *more)), (lambda *more: self.report("solve", *more)):
            shutil.copyfile(STORED / "tiled.checkpoint", "c")
            self.assertEqual(solve(*words, "--priority", "population")["resumes"], 1)
        shutil.copyfile(STORED / "tiled.checkpoint", "c")
        self.on(2, *words, "--priority", "id", status=1)
        self.assertIn("other weights", self.notices)


if __name__ == "__main__":
    harness.main("placard-mpi", "mpirun")
