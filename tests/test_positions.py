"""Lists of positions, labels within bubbles, and --leader-after."""
import itertools
import math
import random
import xml.etree.ElementTree as xml

import harness
from harness import Case, box_of, overlap, read_rows

PAGE = ("--size", "600x400", "--fit=false", "--measure=false")
SVG = "{http://www.w3.org/2000/svg}"


def cloud(count, spread=60, **columns):
    rng = random.Random(count)
    return [{"id": i, "x": round(rng.gauss(300, spread)), "y": round(rng.gauss(200, spread / 2)), "width": 40, "height": 9, **columns} for i in range(count)]


def offsets(row):
    """The box, from its dot."""
    x0, y0, x1, y1 = box_of(row)
    x, y = float(row["page_x"]), float(row["page_y"])
    return x0 - x, y0 - y, x1 - x, y1 - y


def distance(row):
    x0, y0, x1, y1 = offsets(row)
    return math.hypot(max(x0, -x1, 0), max(y0, -y1, 0))


class Labelling(Case):
    def label(self, points, *words):
        """The shown labels. `check` must take them, and a start from them must move none."""
        self.placard("solve", self.write_rows("a.csv", points), *PAGE, *words, "-o", "out.csv", "-o", "out.sol")
        rows = read_rows("out.csv")
        for stored in ("out.csv", "out.sol"):
            self.placard("check", "a.csv", stored, *PAGE, *words, "-o", "checked.csv")
            self.assertEqual(read_rows("checked.csv"), rows)
        self.placard("solve", "a.csv", *PAGE, *words, "--start", "out.csv", "-o", "again.csv")
        self.assertEqual(read_rows("again.csv"), rows)
        shown = [row for row in rows if row["placed"] == "1"]
        self.assertFalse(any(overlap(box_of(a), box_of(b)) for a, b in itertools.combinations(shown, 2)))
        return shown


class Lists(Labelling):
    def test_only_the_listed_positions_are_taken_and_the_first_is_best(self):
        self.assertEqual([(row["position"], offsets(row)) for row in self.label(cloud(1), "--positions", "s, W", "--offset", 2)], [("S", (-20, -11, 20, -2))])
        shown = self.label(cloud(80), "--positions", "W,S,C")
        self.assertEqual({(row["position"], offsets(row)) for row in shown},
                         {("W", (-40, -4.5, 0, 4.5)), ("S", (-20, -9, 20, 0)), ("C", (-20, -4.5, 20, 4.5))})

    def test_a_list_of_the_first_positions_is_their_count(self):
        self.assertEqual(self.label(cloud(80), "--positions", "NE,NW,SE,SW"), self.label(cloud(80), "--positions", 4))

    def test_all_nine_show_more_than_one(self):
        self.assertGreater(len(self.label(cloud(80), "--positions", "C,NE,NW,SE,SW,E,W,N,S")), len(self.label(cloud(80), "--positions", "C")) + 10)

    def test_a_pin_is_a_name_or_a_number_in_the_list(self):
        points = [{"x": 100 * i + 100, "y": 100, "width": 40, "height": 9, "pin": pin} for i, pin in enumerate(("", "C", "2", "e"))]
        for leaders in (0, 30):
            shown = self.label(points, "--positions", "E,S,C", "--pin", "pin", "--symbol-size", 4, "--leaders", leaders)
            self.assertEqual([row["position"] for row in shown], ["E", "C", "S", "E"])
        self.assert_refused(["solve", "a.csv", "--positions", "S,C", "--pin", "pin"], "a.csv:5", "--positions")

    def test_bad_lists(self):
        self.write_rows("a.csv", cloud(1))
        for text in ("3", "N,,S", "N,", "north", "N S", "4,C"):
            self.assert_refused(["solve", "a.csv", "--positions", text], f'--positions is "{text}"', status=2)
        self.assert_refused(["solve", "a.csv", "--positions", "N,S,n"], "names N twice", status=2)

    def test_a_centred_label_covers_its_own_dot_and_no_other(self):
        points = [{"x": x, "y": 100, "width": width, "height": 9} for x, width in ((100, 40), (300, 40), (310, 0))]
        for leaders, positions in ((0, ["C"]), (30, ["C", ""])):
            shown = self.label(points, "--positions", "C", "--symbol-size", 4, "--unlabelled", "draw", "--leaders", leaders)
            self.assertEqual([row["position"] for row in shown], positions)

    def test_leaders_keep_to_the_listed_sides(self):
        for sides, is_on_side in (("E", lambda box: box[0] >= 0), ("SW", lambda box: max(box[2:]) <= 0), ("N,S", lambda box: box[1] >= 0 or box[3] <= 0)):
            shown = self.label(cloud(40), "--positions", sides, "--symbol-size", 4, "--leaders", 80)
            self.assertGreater(len([row for row in shown if row["leader_x"]]), 5)
            self.assertTrue(all(is_on_side(offsets(row)) for row in shown))
        done = self.placard("check", "a.csv", "out.csv", *PAGE, "--positions", "N", "--symbol-size", 4, "--leaders", 80, status=1)
        self.assertIn("is on no side of its point that --positions names", done.stderr)

    def test_a_web_map_names_the_anchors(self):
        points = [{"lon": 7 + i / 50, "lat": 46, "width": 40, "height": 9} for i in range(30)]
        for positions, anchors in (("C", {("C", "center")}), ("S,N", {("S", "top"), ("N", "bottom")})):
            words = ("--zoom", "3-9", "--positions", positions)
            self.placard("solve", self.write_rows("a.csv", points), *words, "-o", "out.csv")
            self.assertEqual({(row["position"], row["anchor"]) for row in read_rows("out.csv") if row["placed"] == "1"}, anchors)
            self.placard("check", "a.csv", "out.csv", *words)
        self.assert_refused(["solve", "a.csv", "--zoom", "3-9", "--positions", "C,NE,NW,SE,SW,E,W,N,S"], "at most 8", status=2)


class Bubbles(Labelling):
    BUBBLES = [{"name": "ab", "x": 100 + 130 * i, "y": 200, "width": 30, "height": 10, "size": size} for i, size in enumerate((4, 31, 32, 100))]

    def test_a_label_stands_within_a_bubble_that_has_room(self):
        for leaders in (0, 80):
            shown = self.label(self.BUBBLES, "--symbol-size", "size", "--positions", "C,E", "--leaders", leaders)
            self.assertEqual([row["position"] for row in shown], ["E", "E", "C", "C"])

    def test_the_gap_from_the_rim_is_the_same_for_any_size(self):
        shown = self.label(self.BUBBLES, "--symbol-size", "size", "--leaders", 80)
        for row in shown:
            self.assertAlmostEqual(distance(row) - float(row["size"]) / 2, 1, delta=0.3)

    def test_with_leaders_it_goes_there_unasked_if_there_is_no_room_outside(self):
        bubble = [{"x": 300, "y": 200, "width": 200, "height": 30, "size": 560}]
        self.assertEqual([row["position"] for row in self.label(bubble, "--symbol-size", "size", "--leaders", 20)], ["C"])
        done = self.placard("check", "a.csv", "out.csv", *PAGE, "--symbol-size", 190, "--leaders", 20, status=1)
        self.assertIn("covers its own dot", done.stderr)

    def test_a_picture_keeps_a_centred_label_readable(self):
        if harness.missing("text.so"):
            self.skipTest("text.so is not built")
        self.placard("solve", self.write_rows("a.csv", self.BUBBLES[::3]), *PAGE, "--symbol-size", "size", "--positions", "C", "-o", "a.svg")
        picture = xml.parse("a.svg").getroot()
        self.assertEqual([circle.get("r") for circle in picture.iter(f"{SVG}circle")], ["50"])
        self.assertEqual([text.get("fill") == "#ffffff" for text in picture.iter(f"{SVG}text")], [False, True])


class LeaderAfter(Labelling):
    def test_the_distance_alone_decides(self):
        for after in (0, 10, 500):
            shown = self.label(cloud(90), "--symbol-size", 4, "--leaders", 60, "--leader-after", after)
            self.assertEqual([bool(row["leader_x"]) for row in shown], [distance(row) > after for row in shown])
            self.assertTrue(any(4 < distance(row) < 10 for row in shown) and any(distance(row) > 10 for row in shown))

    def test_zero_gives_one_to_a_pinned_label_and_to_a_point_of_no_size(self):
        self.assertTrue(all(row["leader_x"] for row in self.label(cloud(9), "--leaders", 30, "--leader-after", 0)))
        shown = self.label(cloud(1, pin="S"), "--leaders", 30, "--leader-after", 0, "--pin", "pin", "--symbol-size", 4)
        self.assertEqual([(row["position"], bool(row["leader_x"])) for row in shown], [("S", True)])

    def test_check_misses_a_leader(self):
        self.label(cloud(90), "--symbol-size", 4, "--leaders", 60, "--leader-after", 20)
        done = self.placard("check", "a.csv", "out.csv", *PAGE, "--symbol-size", 4, "--leaders", 60, "--leader-after", 6, status=1)
        self.assertIn("stands apart from its point, and has no leader", done.stderr)

    def test_it_needs_leaders(self):
        done = self.placard("solve", self.write_rows("a.csv", cloud(1)), "--leader-after", 5)
        self.assertIn("--leader-after does nothing without --leaders", done.stderr)


if __name__ == "__main__":
    harness.main()
