"""Placements that a spreadsheet or a data frame has saved again still serve `check` and `--start`."""
import unicodedata

import harness
from harness import Reading, box_of

PAGE = "--size", "400x400", "--fit=false", "--label-size", "40x10", "--leaders", 20
PLACES = [("00501", "Zürich", 100, 100), ("10501", "Köniz", 200, 100), ("7", "Bern", 100, 200), ("8", "Thun", 200, 200)]


class Resaved(Reading):
    def solve(self, has_ids):
        """Each label is then moved to the west, where only a start can keep it. The last is hidden."""
        rows = [dict(zip(("id", "name", "x", "y"), place)) for place in PLACES]
        self.write_rows("in.csv", [{key: cell for key, cell in row.items() if has_ids or key != "id"} for row in rows])
        self.rows = [{**row, "x0": float(row["x0"]) - 40, "x1": float(row["x1"]) - 40, "position": "NW"} for row in self.label("in.csv", *PAGE)]
        self.rows[-1].update(placed="0", x0="", y0="", x1="", y1="", position="")

    def resave(self, **changes):
        return self.write_rows("old.csv", [{**row, **{key: change(row[key]) for key, change in changes.items()}} for row in reversed(self.rows)])

    def assert_serves(self, path):
        self.assertEqual(self.report("check", "in.csv", path, *PAGE)["placed"], 3)
        rows = self.label("in.csv", *PAGE, "--start", path)
        self.assertEqual(list(map(box_of, rows[:3])), list(map(box_of, self.rows[:3])))

    def test_whole_numbers_with_a_point_or_without_their_zeros_and_truth_values(self):
        for has_ids in (True, False):
            self.solve(has_ids)
            self.assert_serves(self.resave(id=float, placed=float))
            self.assert_serves(self.resave(id=int, placed=lambda cell: cell == "1"))
        self.assert_refused(["check", "in.csv", self.resave(placed=lambda cell: 0.5), *PAGE], '"placed" is "0.5", which must be 1 or 0')

    def test_ids_that_are_one_number_stay_apart(self):
        self.write("in.csv", "id,x,y\n1.1,100,100\n1.10,200,100\n01.1,100,200\n")
        self.rows = self.label("in.csv", *PAGE)
        self.assert_serves(self.resave())

    def test_accents_that_were_decomposed_or_read_in_a_code_page(self):
        self.solve(has_ids=False)
        self.assert_serves(self.resave(name=lambda text: unicodedata.normalize("NFD", text)))
        self.assert_serves(self.resave(name=lambda text: text.encode().decode("cp1252")))
        self.assert_refused(["check", "in.csv", self.resave(name=lambda text: text.replace("Bern", "Biel")), *PAGE], "old.csv:3: this row is for no point")

    def test_a_workbook_and_tabs(self):
        for has_ids, path in ((True, "a.xlsx"), (False, "a.ods")):
            self.solve(has_ids)
            self.call("ogr2ogr", path, self.resave(), "-oo", "AUTODETECT_TYPE=YES")
            self.assert_serves(path)
        self.assert_serves(self.write("a.tsv", harness.read_text("old.csv").replace(",", "\t")))


if __name__ == "__main__":
    harness.main("documents.so", "ogr2ogr")
