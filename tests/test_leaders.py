"""Leaders, wrapped names and looks. The geometry is rechecked here in exact fractions."""
import itertools
import json
import math
import random
import xml.etree.ElementTree as xml
from fractions import Fraction
from pathlib import Path

import harness
from harness import ROOT, Case, box_of, overlap, read_rows

PLOT = ("--size", "900x600", "--fit=false", "--symbol-size", 4, "--padding", 1, "--unlabelled", "draw", "--leaders", 130)
SVG = "{http://www.w3.org/2000/svg}"


def dot_of(row):
    return float(row["page_x"]), float(row["page_y"])


def distance(point, box):
    return math.hypot(*(max(box[axis] - point[axis], point[axis] - box[axis + 2], 0) for axis in (0, 1)))


def exact(point):
    return [Fraction(number) for number in point]


def cross(first, second):
    """Whether two segments share a point, other than a start that they have in common."""
    (a, b), (c, d) = ([exact(end) for end in segment] for segment in (first, second))
    turns = [(q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]) for p, q, r in ((a, b, c), (a, b, d), (c, d, a), (c, d, b))]
    if a == c:
        return turns[1] == 0 and sum((b[i] - a[i]) * (d[i] - a[i]) for i in (0, 1)) > 0
    return turns[0] * turns[1] <= 0 and turns[2] * turns[3] <= 0 and overlap(hull(first), hull(second), 1e-12)


def hull(segment):
    return (*map(min, zip(*segment)), *map(max, zip(*segment)))


def enters(segment, box):
    if not overlap(hull(segment), box):
        return False
    a, b = map(exact, segment)
    sides = [(b[0] - a[0]) * (Fraction(y) - a[1]) - (b[1] - a[1]) * (Fraction(x) - a[0]) for x in box[::2] for y in box[1::2]]
    return min(sides) < 0 < max(sides)


def awkward(seed):
    """A cloud, with points on one spot, in a row, in a column and on a diagonal."""
    rng = random.Random(seed)
    spots = [(round(rng.gauss(450, 50)), round(rng.gauss(300, 35))) for _ in range(50)] + [(200, 400)] * 9
    spots += [(600 + 5 * i, 150) for i in range(12)] + [(150, 100 + 5 * i) for i in range(10)] + [(700 + 4 * i, 400 + 4 * i) for i in range(10)]
    return [{"id": i, "x": x, "y": y, "width": rng.randrange(20, 50) * (i % 7 > 0), "height": 9, "rank": rng.randrange(9), "pin": ""}
            for i, (x, y) in enumerate(spots)]


def crowded_countries(scale=1):
    """The plot of countries, so shrunk that half its labels are hidden. `scale` applies to the points only."""
    return [{"id": row["id"], "x": float(row["x"]) / 2.2 * scale, "y": float(row["y"]) / 2.2 * scale, "width": float(row["width"]), "height": 9}
            for row in read_rows(ROOT / "examples" / "plots" / "countries.csv")]


class Plot(Case):
    def label(self, source, *words):
        self.summary = self.placard("solve", self.write_rows("a.csv", source) if isinstance(source, list) else source, *words, "-o", "out.csv").stdout
        return read_rows("out.csv")

    def assert_clean(self, rows):
        """Returns the labels shown, and their mean distance."""
        shown = [row for row in rows if row["placed"] == "1"]
        leaders = {row["id"]: (dot_of(row), (float(row["leader_x"]), float(row["leader_y"]))) for row in shown if row["leader_x"]}
        for row in shown:
            box = box_of(row)
            self.assertTrue(min(box) >= 0 and box[2] <= 900 and box[3] <= 600)
            self.assertGreaterEqual(min(distance(dot_of(other), box) for other in rows), 2)
            self.assertLessEqual(distance(dot_of(row), box), 130 if row["leader_x"] else 4.3)
            self.assertEqual([key for key, leader in leaders.items() if enters(leader, box)], [])
            if row["leader_x"]:
                self.assertEqual(distance(leaders[row["id"]][1], box), 0)
        self.assertFalse(any(overlap(box_of(a), box_of(b), 0.999) for a, b in itertools.combinations(shown, 2)))
        self.assertFalse(any(cross(a, b) for a, b in itertools.combinations(leaders.values(), 2) if overlap(hull(a), hull(b), 1)))
        return len(shown), sum(distance(dot_of(row), box_of(row)) for row in shown) / len(shown)


class Leaders(Plot):
    def test_two_plots(self):
        shown, mean = self.assert_clean(self.label(ROOT / "examples" / "plots" / "countries.csv", *PLOT))
        self.assertTrue(shown == 235 and mean < 7, (shown, mean))
        self.assertGreaterEqual(self.assert_clean(self.label(ROOT / "examples" / "plots" / "volcano.csv", *PLOT))[0], 116)
        self.assertIn("120 labels and 2880 plain dots", self.summary)

    def test_nothing_crosses_among_coincident_and_collinear_points(self):
        for seed in range(4):
            points = awkward(seed)
            rows = self.label(points, *PLOT, "--seed", seed)
            self.assertGreaterEqual(self.assert_clean(rows)[0], sum(point["width"] > 0 for point in points) - 1)
            for row in rows:  # a label without a leader is nearest to its own dot
                if row["placed"] == "1" and not row["leader_x"]:
                    self.assertEqual(min(rows, key=lambda other: distance(dot_of(other), box_of(row)))["page_x"], row["page_x"])

    def test_a_pile_shows_as_many_labels_however_high_it_is(self):
        for count in (5, 12, 20, 22, 60):
            pile = [{"id": i, "x": 100, "y": 100, "width": 40, "height": 8} for i in range(count)]
            rows = self.label(pile, "--size", "200x200", "--fit=false", "--leaders", 30)
            self.assertGreaterEqual(sum(row["placed"] == "1" for row in rows), min(count, 16))

    def test_a_pile_need_not_be_on_one_exact_spot(self):
        for count in (5, 12, 30):
            rng = random.Random(1)
            pile = [{"id": i, "x": 100 + 0.3 * rng.random(), "y": 100 + 0.3 * rng.random(), "width": 40, "height": 8} for i in range(count)]
            rows = self.label(pile, "--size", "200x200", "--fit=false", "--leaders", 30)
            self.assertGreaterEqual(sum(row["placed"] == "1" for row in rows), min(count, 15))

    def test_no_label_is_hidden_to_shorten_the_leader_of_a_heavy_one(self):
        points = [{"x": x, "y": y, "width": 30, "height": 10, "w": w} for x, y, w in ((20, 16, 1000), (24, 19, 1), (20, 15, 1))]
        rows = self.label(points, "--size", "70x40", "--fit=false", "--leaders", 20, "--weight", "w")
        self.assertEqual([row["placed"] for row in rows], ["1"] * 3)

    def test_labels_keep_off_dots_where_floats_are_coarse(self):
        for across, upward in ((1e6, 1e6), (1, 1e-7)):
            points = [{**point, "width": point["width"] * across, "height": point["height"] * upward} for point in crowded_countries(across)]
            rows = self.label(points, "--fit=false", "--symbol-size", 4 * across, "--padding", across, "--leaders", 50 * across)
            boxes, dots = [box_of(row) for row in rows if row["placed"] == "1"], [dot_of(row) for row in rows]
            self.assertGreater(len(boxes), 100)
            self.assertGreaterEqual(min(distance(dot, box) for dot in dots for box in boxes), 2 * across)

    def test_leaders_that_may_be_longer_than_the_frame_lose_no_labels(self):
        words = ("--size", "410x273", *PLOT[2:-1])
        short, endless = (sum(row["placed"] == "1" for row in self.label(crowded_countries(), *words, reach)) for reach in (50, 1e6))
        self.assertGreaterEqual(endless, 0.97 * short)

    def test_without_a_frame_endless_leaders_keep_labels_near_the_points(self):
        rows = self.label(crowded_countries(), *PLOT[2:-1], 1e6)
        self.assertLess(max(distance(dot_of(row), box_of(row)) for row in rows if row["placed"] == "1"), 3000)

    def test_labels_too_small_for_leaders_get_a_notice(self):
        for height, noticed in ((0.09, True), (9, False)):
            points = self.write_rows("a.csv", [{"x": 0, "y": 0, "width": 4 * height, "height": height}])
            self.assertEqual("give sizes in pixels" in self.placard("solve", points, "--fit=false", "--leaders", 5).stderr, noticed)

    def test_leaders_lie_over_bubbles(self):
        points = [{"name": "big", "x": 450, "y": 300, "size": 80}, {"name": "small", "x": 460, "y": 300, "size": 4}]
        self.label(points, *PLOT[:3], "--symbol-size", "size", "--leaders", 130, "-o", "a.svg")
        tags = [element.tag for element in xml.parse("a.svg").getroot()]
        self.assertLess(max(i for i, tag in enumerate(tags) if tag == f"{SVG}circle"), tags.index(f"{SVG}path"))

    def test_weights_are_worth_giving_on_a_crowded_plot(self):
        points = [{**point, "w": 1 + number * 7 % 5} for number, point in enumerate(crowded_countries())]
        words = ("--size", "410x273", *PLOT[2:-1], 50)
        blind, weighted = (sum(point["w"] for point, row in zip(points, self.label(points, *words, *more)) if row["placed"] == "1")
                           for more in ((), ("--weight", "w")))
        self.assertGreater(weighted, 1.15 * blind)

    def test_a_pan_moves_few_labels(self):
        before = self.label(ROOT / "examples" / "plots" / "countries.csv", *PLOT, "-o", "before.csv")
        panned = [{**point, "x": float(point["x"]) + 1} for point in read_rows(ROOT / "examples" / "plots" / "countries.csv")]
        after = self.label(panned, *PLOT, "--start", "before.csv")
        kept = sum(math.dist(box_of(new)[:2], (box_of(old)[0] + 1, box_of(old)[1])) < 0.01 for old, new in zip(before, after))
        self.assertGreaterEqual(kept, 0.98 * len(before))

    def test_every_set_of_kernels_gives_the_same(self):
        expected = self.label(awkward(3), *PLOT, "--kernels", "scalar")
        self.assertEqual(self.label("a.csv", *PLOT), expected)
        if "avx2" in Path("/proc/cpuinfo").read_text().split():
            self.assertEqual(self.label("a.csv", *PLOT, "--kernels", "avx2"), expected)

    def test_any_threads_give_the_same_and_a_stored_labeling_gives_it_again(self):
        rows = self.label(awkward(5), *PLOT, "--threads", 1, "-o", "a.sol")
        self.assertEqual(self.label("a.csv", *PLOT, "--threads", 3), rows)
        self.placard("check", "a.csv", "a.sol", *PLOT, "-o", "checked.csv")
        self.assertEqual(read_rows("checked.csv"), rows)

    def test_a_leader_goes_round_an_area(self):
        wall = (430, 330, 470, 340)
        rows = self.label(awkward(1), *PLOT, "--obstacles", self.write("wall.csv", "x0,y0,x1,y1\n%d,%d,%d,%d\n" % wall))
        self.assert_clean(rows)
        self.assertFalse(any(enters((dot_of(row), (float(row["leader_x"]), float(row["leader_y"]))), wall) for row in rows if row["leader_x"]))

    def test_priorities_pins_starts_and_proofs(self):
        crowd = [{"id": i, "x": 300, "y": 300, "width": 60, "height": 9, "rank": i, "pin": "SW" * (i == 0)} for i in range(30)]
        rows = self.label(crowd, *PLOT[:-1], 25, "--priority", "rank", "--pin", "pin")
        placed = [row["placed"] for row in rows[1:]]
        self.assertEqual((rows[0]["position"], placed[0], placed[-4:]), ("SW", "0", ["1"] * 4))
        points = awkward(2)
        before = self.label(points, *PLOT, "-o", "before.csv")
        after = self.label([*points, {**points[1], "id": 999, "x": 800, "y": 60}], *PLOT, "--start", "before.csv")
        self.assert_clean(after)
        self.assertEqual([box_of(row) for row in after[:59] if row["placed"] == "1"], [box_of(row) for row in before[:59] if row["placed"] == "1"])
        if not harness.missing("solver"):
            report = self.report("prove", self.write_rows("a.csv", crowd[:6]), *PLOT, "-o", "out.csv")
            self.assertEqual((report["optimal"], report["bound"], self.assert_clean(read_rows("out.csv"))[0]), (True, 6, 6))
        self.assert_refused(["solve", "a.csv", *PLOT, "--objective", "free"], "needs the objective select", status=2)

    def test_leaders_and_looks_are_in_every_output(self):
        points = [{"name": f"label {i}", "x": 300, "y": 300, "ink": ("navy", "#c03020")[i % 2]} for i in range(8)]
        rows = self.label(points, *PLOT, "--color", "ink", "--halo", 2, *(f"-oa.{ending}" for ending in ("svg", "pdf", "png", "geojson")))
        leaders = [row for row in rows if row["leader_x"]]
        picture = xml.parse("a.svg").getroot()
        self.assertTrue(len(leaders) == len(picture.findall(f"{SVG}path")) >= 4)
        self.assertEqual([(text.get("fill"), text.get("stroke-width")) for text in picture.findall(f"{SVG}text")][7:10],
                         [("#ffffff", "4"), ("#000080", None), ("#c03020", None)])
        self.assertEqual(self.call("pdftotext", "a.pdf", "-").stdout.count("label 3"), 1)
        with open("a.geojson") as file:
            self.assertEqual([feature["properties"]["leader_x"] for feature in json.load(file)["features"]],
                             [float(row["leader_x"]) if row["leader_x"] else None for row in rows])
        self.assert_refused(["solve", "a.csv", "--color", "bleu", "-o", "b.svg"], "neither a color", status=2)


class Names(Plot):
    def test_a_long_name_is_stacked_where_that_helps(self):
        points = [{"name": name, "x": 75, "y": y} for name, y in (("Santa Maria del Monte", 40), ("Ely", 120), ("東京都千代田区丸の内一丁目", 200))]
        words = ("--size", "150x240", "--fit=false", "--positions", 4)
        self.assertEqual([row["placed"] for row in self.label(points[:2], *words)], ["0", "1"])
        rows = self.label(points, "--size", "150x240", "--fit=false", "--offset", 3, "--positions", 4, "--wrap", "-o", "a.svg")
        self.assertEqual([row["stacked_text"] for row in rows[:2]], ["Santa Maria\ndel Monte", ""])
        self.assertEqual([row["stacked_text"] for row in self.label(points, "--size", "900x240", "--fit=false", "--wrap")], [""] * 3)

    def test_equal_names_keep_apart_and_each_label_keeps_off_its_symbol(self):
        rng = random.Random(1)
        points = [{"name": rng.choice("ABC"), "x": rng.randrange(600), "y": rng.randrange(400), "size": rng.choice((2, 8, 20))} for _ in range(150)]
        rows = self.label(points, "--fit=false", "--distinct", 80, "--symbol-size", "size")
        shown = [row for row in rows if row["placed"] == "1"]
        self.assertGreater(len(shown), 40)
        self.assertFalse(any(overlap(box_of(a), box_of(b), 80 if a["name"] == b["name"] else 0) for a, b in itertools.combinations(shown, 2)))
        self.assertTrue(all(distance(dot_of(a), box_of(b)) >= int(a["size"]) / 2 for a in shown for b in shown))


if __name__ == "__main__":
    harness.main("text.so", "pdftotext")
