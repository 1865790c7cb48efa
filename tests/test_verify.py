"""The verifier can fail: good placements are damaged in each way that it checks, and `check` names the label."""
import json
import re
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import harness
from harness import CASES, Case, box_of, read_rows

# Far enough apart that each label gets its first position. Labels are 40 by 10.
POINTS = "id,name,x,y,pin\na,Aa,100,100,\nb,Bb,160,100,\nc,Aa,100,200,\nd,Dd,20,300,\ne,Ee,300,300,SE\nf,Ff,,,\n"
PAGE = "--size", "400x400", "--fit=false", "--label-size", "40x10"
SHAPES = 'id,name,wkt\nlake,Lake,"POLYGON((20 20,180 20,180 120,20 120,20 20))"\nroad,Road,"LINESTRING(20 200,120 260,220 270,380 220)"\n'
TOWNS = "id,name,lon,lat\na,Aa,0,0\nb,Bb,10,0\nc,Cc,100,40\n"


def at(x, y, **more):
    """The cells of a label with this lower left corner."""
    return {"placed": 1, "x0": x, "y0": y, "x1": x + 40, "y1": y + 10, **more}


def led(x, y, end):
    return at(x, y, position="", leader_x=end[0], leader_y=end[1])


class Damage(Case):
    def solve(self, content, *words):
        self.input, self.words = self.write("in.csv", content), words
        self.placard("solve", self.input, *words, "--effort", "fast", "-o", "good.csv")
        self.rows = read_rows("good.csv")
        self.assertEqual(self.faults("good.csv"), [])

    def faults(self, path):
        """What is said of each label at fault. The report and the exit status must agree with it."""
        done = self.placard("check", self.input, path, *self.words, "--json", status=None)
        self.notices = done.stderr
        self.assertTrue(done.stdout, done.stderr)
        named = sorted(set(re.findall(rf"{path}:\d+: label ([^;\n]*)", done.stderr)))
        self.checked = json.loads(done.stdout)
        self.assertEqual((done.returncode, self.checked["valid"], self.checked["faults"]), (1 if named else 0, not named, len(named)), done.stderr)
        return named

    def damage(self, **cells):
        return self.faults(self.write_rows("bad.csv", [{**row, **cells.get(row["id"], {})} for row in self.rows]))

    def moved(self, name, right, up):
        x0, y0, x1, y1 = box_of(next(row for row in self.rows if row["id"] == name))
        return {"x0": x0 + right, "y0": y0 + up, "x1": x1 + right, "y1": y1 + up}

    def need(self, module):
        if harness.missing(module):
            self.skipTest(f"{module} is not built")


class Alone(Damage):
    def test_a_hidden_label_is_a_fault_unless_labels_are_selected(self):
        self.solve(POINTS, *PAGE)
        self.assertEqual(self.damage(b={"placed": 0}), [])
        self.solve(POINTS, *PAGE, "--objective", "free")
        self.assertEqual(self.damage(b={"placed": 0}), ["b is hidden, which only the objective select allows"])

    def test_a_label_by_its_dot(self):
        self.solve(POINTS, *PAGE, "--symbol-size", 4, "--pin", "pin")
        self.assertEqual(self.damage(a=at(103, 97)), [])
        for cells, fault in (({"f": at(200, 20)}, "f is shown, but its feature has no text, no coordinates or no place on this map"),
                             ({"a": at(103, 97, x1=142)}, "a has another size than its text or its row gives it"),
                             ({"a": at(103, 97, y1=108)}, "a has another size than its text or its row gives it"),
                             ({"d": at(-23, 295)}, "d leaves the frame"),
                             ({"a": at(101, 95)}, "a covers its own dot"),
                             ({"a": at(104, 95)}, "a stands apart from its point, and has no leader"),
                             ({"e": at(303, 295)}, "e is not on the position that it is pinned to")):
            self.assertEqual(self.damage(**cells), [fault])

    def test_a_box_that_was_not_given(self):
        self.solve("id,x0,y0,x1,y1\na,0,0,40,10\na,0,20,40,30\nb,100,0,140,10\n")
        self.assertEqual(self.damage(a=at(0, 20)), [])
        self.assertEqual(self.damage(a=at(0, 19)), ["a is none of the boxes that were given for it"])

    def test_the_label_of_an_area_or_a_line(self):
        self.need("gis.so")
        self.solve(SHAPES, *PAGE, "--degrees=false", "--placement", "auto")
        self.assertEqual(self.damage(lake=at(139, 30)), [])
        for corner in (141, 30), (250, 30):
            self.assertEqual(self.damage(lake=at(*corner)), ["lake leaves its area"])
        self.assertEqual(self.damage(road=self.moved("road", 0, 60)), ["road stands apart from its line"])
        doubled = " ".join(str(2 * float(number)) for number in self.rows[1]["label_outline"].split())
        self.assertEqual(self.damage(road={"label_outline": doubled}), ["road has another size than its text or its row gives it"])

    def test_an_obstacle_of_each_kind(self):
        self.need("gis.so")
        for shape in "POINT(70 95)", "LINESTRING(70 0,70 150)", "POLYGON((10 50,99.5 50,99.5 150,10 150,10 50))":
            self.solve(POINTS, *PAGE, "--obstacles", self.write("o.csv", f'wkt\n"{shape}"\n'))
            self.assertEqual(self.damage(a=at(60, 90)), ["a lies on an obstacle"])

    def test_a_label_wholly_within_an_obstacle(self):
        self.solve(POINTS, *PAGE, "--obstacles", self.write("o.csv", "x0,y0,x1,y1\n10,150,200,250\n"))
        self.assertEqual(self.damage(c=at(100, 200)), ["c lies on an obstacle"])


class Pairs(Damage):
    def test_an_overlap_and_too_little_padding(self):
        both = ["a overlaps another, or its padding: label b", "b overlaps another, or its padding: label a"]
        self.solve(POINTS, *PAGE)
        self.assertEqual(self.damage(a=at(100, 100), b=at(120, 100)), both)
        self.assertEqual(self.damage(a=at(100, 100), b=at(140, 100)), [])
        self.solve(POINTS, *PAGE, "--padding", 1)
        self.assertEqual(self.damage(a=at(100, 100), b=at(140, 100)), both)

    def test_an_overlap_is_only_counted_where_the_objective_allows_it(self):
        self.solve(POINTS, *PAGE, "--objective", "free")
        self.assertEqual(self.damage(a=at(100, 100), b=at(120, 100)), [])
        self.assertEqual((self.checked["overlaps"], self.checked["free"]), (1, 3))

    def test_a_covered_dot_counts_while_it_is_drawn(self):
        near = POINTS.replace("160,100", "130,100")
        self.solve(near, *PAGE, "--symbol-size", 4)
        self.assertEqual(self.damage(a=at(103, 91), b=at(110, 103)), ["a covers the dot of label b", "b has its dot too near to label a"])
        self.assertEqual(self.damage(a=at(103, 91), b={"placed": 0}), [])
        self.solve(near, *PAGE, "--symbol-size", 4, "--unlabelled", "draw")
        self.assertEqual(self.damage(a=at(103, 91), b={"placed": 0}), ["a covers the dot of label b"])

    def test_namesakes(self):
        self.solve(POINTS, *PAGE, "--distinct", 85)
        self.assertEqual(self.damage(a=at(100, 100), c=at(100, 190)),
                         ["a is nearer than --distinct to the same name, in label c", "c is nearer than --distinct to the same name, in label a"])


class Leaders(Damage):
    def setUp(self):
        super().setUp()
        self.solve(POINTS, *PAGE, "--leaders", 70, "--obstacles", self.write("o.csv", "x0,y0,x1,y1\n90,220,110,230\n"))

    def test_a_leader_by_itself(self):
        self.assertEqual(self.damage(a=led(80, 30, (100, 40))), [])
        for end in (100, 45), (100, 35):
            self.assertEqual(self.damage(a=led(80, 30, end)), ["a has a leader that does not end at its edge"])
        self.assertEqual(self.damage(a=led(80, 19, (100, 29))), ["a has a longer leader than --leaders allows"])
        self.assertEqual(self.damage(c=led(80, 250, (100, 250))), ["c has a leader that crosses an obstacle"])

    def test_a_leader_through_a_label(self):
        self.assertEqual(self.damage(a=led(80, 30, (100, 40)), b=led(95, 60, (135, 70))),
                         ["a has a leader that runs through label b", "b lies on the leader of label a"])

    def test_leaders_that_cross(self):
        self.assertEqual(self.damage(a=led(145, 140, (145, 140)), b=led(75, 140, (115, 140))),
                         ["a has a leader that crosses that of label b", "b has a leader that crosses that of label a"])

    def test_a_shape_in_a_labeling_is_named_by_the_line_of_its_entry(self):
        self.placard("solve", self.input, *self.words, "-o", "a.sol")
        lines = Path("a.sol").read_text().splitlines()
        self.write("a.sol", "\n".join([*lines[:4], "# at 80 19 120 29 leader", *lines[4:]]))
        self.assertEqual(self.faults("a.sol"), ["a has a longer leader than --leaders allows"])
        self.assertIn("a.sol:4: label a", self.notices)


class Levels(Damage):
    def test_a_level_that_is_out_of_range_or_too_early(self):
        self.solve(TOWNS, "--label-size", "40x10", "--zoom", "1-4", "--positions", 2)
        for level in 0, 5:
            self.assertEqual(self.damage(c={"minzoom": level}), ["c has a minzoom that is not a level of --zoom, or at which it is wider than the world"])
        # The points are 28 units apart at level 1, and 57 at level 2.
        east = at(0, 0, anchor="bottom-left")
        self.assertEqual(self.damage(a={**east, "minzoom": 1}, b={**east, "minzoom": 2}), [])
        self.assertIn("b overlaps another, or its padding: label a", self.damage(a={**east, "minzoom": 1}, b={**east, "minzoom": 1}))


class Files(Damage):
    def test_every_fault_is_named_with_its_line_in_any_order_of_rows(self):
        self.solve(POINTS, *PAGE)
        self.rows.reverse()
        self.assertEqual(self.damage(), [])
        self.assertEqual(len(self.damage(a=at(110, 110), c=at(100, 200, y1=215), d=at(-20, 300))), 3)
        for part in "bad.csv:7: label a stands apart", "bad.csv:5: label c has another size", "bad.csv:4: label d leaves", "3 labels in all":
            self.assertIn(part, self.notices)

    def test_a_row_too_few_or_too_many_is_refused(self):
        self.solve(POINTS, *PAGE)
        for rows, cause in (self.rows[1:], "5 rows for the 6 points"), (self.rows + self.rows[:1], "repeats one"):
            self.assert_refused(["check", self.input, self.write_rows("bad.csv", rows), *PAGE], cause)

    def test_an_outline_that_was_moved_in_geojson(self):
        self.need("gis.so")
        self.solve(TOWNS, "--label-size", "40x10")
        self.placard("solve", self.input, *self.words, "-o", "a.geojson")
        self.assertEqual(self.faults("a.geojson"), [])
        layer = json.loads(Path("a.geojson").read_text())
        for corner in layer["features"][1]["geometry"]["coordinates"][0]:
            corner[1] += 5
        self.assertEqual(self.faults(self.write("a.geojson", json.dumps(layer))), ["b stands apart from its point, and has no leader"])
        self.assertIn("the geometry counts", self.notices)

    def test_an_outline_that_was_moved_in_a_geopackage(self):
        self.need("gis.so")
        self.solve(POINTS, *PAGE)
        self.placard("solve", self.input, *PAGE, "-o", "a.gpkg")
        self.assertEqual(self.faults("a.gpkg"), [])
        ring = 120, 100, 160, 100, 160, 110, 120, 110, 120, 100
        with closing(sqlite3.connect("a.gpkg")) as package, package:
            for trigger, in package.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
                package.execute(f'DROP TRIGGER "{trigger}"')  # they call GDAL's functions
            old, = package.execute("SELECT label_box FROM labels WHERE id = 'b'").fetchone()
            package.execute("UPDATE labels SET label_box = ? WHERE id = 'b'", [b"GP\0\1" + old[4:8] + struct.pack("<BIII10d", 1, 3, 1, 5, *ring)])
        self.assertEqual(self.faults("a.gpkg"), ["a overlaps another, or its padding: label b", "b overlaps another, or its padding: label a"])

    def test_a_bent_label_that_was_moved_is_stored_in_a_labeling_or_refused(self):
        self.need("gis.so")
        road = 'id,name,must,wkt\nroad,Road,1,"LINESTRING(20 200,100 200,140 240,200 260,260 240,300 200,380 200)"\n'
        self.solve(road, *PAGE, "--degrees=false", "--placement", "auto", "--require", "must")
        self.assertEqual(self.damage(road=self.moved("road", 30, -4)), [])
        self.placard("check", self.input, "bad.csv", *self.words, "-o", "a.sol", "-o", "before.csv")
        self.placard("check", self.input, "a.sol", *self.words, "-o", "after.csv")
        self.assert_same_bytes("before.csv", "after.csv")
        turned = {"x0": 194, "y0": 240, "x1": 226, "y1": 278, "label_outline": "202 240 226 272 218 278 194 246"}
        self.assertEqual(self.damage(road=turned), [])
        self.assertEqual((self.checked["placed"], self.checked["unmet"]), (1, 0))
        refusal = self.placard("check", self.input, "bad.csv", *self.words, "-o", "a.sol", status=2)
        self.assertIn("label road has a shape that a labeling cannot hold", refusal.stderr)

    def test_placements_are_checked_in_the_view_that_they_kept(self):
        words = "--size", "800x400", "--label-size", "30x8"
        self.placard("solve", CASES / "places" / "all.csv", *words, "-o", "all.csv")
        self.solve((CASES / "places" / "less.csv").read_bytes(), *words)
        fresh = self.rows
        self.placard("solve", self.input, *words, "--start", "all.csv", "-o", "kept.csv")
        self.rows = read_rows("kept.csv")
        self.assertNotEqual(self.rows[1]["page_y"], fresh[1]["page_y"])
        self.assertEqual(self.damage(), [])
        self.assertEqual(self.damage(**{"1": self.moved("1", 0, 17)}), ["1 stands apart from its point, and has no leader"])


if __name__ == "__main__":
    harness.main()
