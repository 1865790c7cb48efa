"""CSV as people save it: each form gives the clean file's result, or a message that names the cause."""
import gzip

import harness
from harness import Case, read_rows

ROWS = [("Zürich", "8.55", "47.366", "341730"), ("Oerlikon", "8.551", "47.37", "17922"), ("Genève", "6.14569", "46.20222", "183981"),
        ("Thalwil", "8.549", "47.3661", "1234"), ("Wipkingen", "8.55", "47.3662", "999"), ("Aussersihl", "8.5501", "47.3659", "27273")]
OPTIONS = ("--label-size", "80x12", "--size", "300x200", "--priority", "population")


def table(header="name,lon,lat,population", rows=ROWS, delimiter=",", end="\n", number=str):
    return end.join([header.replace(",", delimiter), *(delimiter.join([row[0], *map(number, row[1:])]) for row in rows)]) + end


def with_commas(number):
    return number.replace(".", ",") if "." in number else f"{int(number):,}".replace(",", ".")


class Tables(Case):
    def placements(self, content, *words, name="a.csv"):
        done = self.placard("solve", self.write(name, content), *OPTIONS, *words, "-o", "out.csv")
        return [list(row.values())[:12] for row in read_rows("out.csv")], done.stderr

    def test_each_form_gives_the_clean_result(self):
        clean, notices = self.placements(table())
        self.assertEqual((notices, {row[1] for row in clean}), ("", {"0", "1"}))
        forms = {
            "mark": "\ufeff" + table(), "UTF-16": table(delimiter="\t").encode("utf-16"), "UTF-16 BE without a mark": table().encode("utf-16-be"),
            "Windows-1252": table(end="\r\n").encode("cp1252"), "old Mac": table(end="\r"), "gzip": gzip.compress(table().encode()),
            "semicolons and commas": table(delimiter=";", number=with_commas), "sep line": "sep=;\n" + table(delimiter=";"),
            "quoted commas": table(number=lambda number: f'"{with_commas(number)}"'), "bars": table(delimiter="|"),
            "apostrophes": table(number=lambda number: number if "." in number else f"{int(number):,}".replace(",", "'")),
            "case and units": table(" NAME ,Longitude (°),LATITUDE,Population"), "blank rows": "\n" + table(end="\n,,,\n\n"),
            "title": 'Towns, by size\n"exported, today",,\n\n' + table(), "padding": table(delimiter=" , "), "trailing commas": table(end=",,\n"),
            "no last line end": table()[:-1]}
        for name, form in forms.items():
            with self.subTest(name):
                self.assertEqual(self.placements(form)[0], clean)
        self.assertEqual(self.placements(table("ort,ost,nord,population"), "--x", "ost", "--y", "nord", "--text", "ort", "--degrees")[0], clean)
        self.assertEqual(self.placements(table().encode("mac-roman"), "--encoding", "macintosh")[0], clean)
        self.assertEqual(self.placements(table(delimiter="\t"), name="a.txt")[0], clean)

    def test_a_guessed_encoding_is_told(self):
        self.assertIn("Windows-1252", self.placements(table().encode("cp1252"))[1])

    def test_quotes_and_line_breaks_stay_text_and_lines_are_still_counted(self):
        text = 'name,lon,lat,population\r\n"Biel\r\n""Bienne"", BE",7,47,1\r\n5" pipe,8,46,2\r\n'
        self.assertEqual([row[-1] for row in self.placements(text)[0]], ['Biel\n"Bienne", BE', '5" pipe'])
        self.assert_refused(["solve", self.write("a.csv", text + "x,8,147,3\r\n"), *OPTIONS], 'a.csv:5: column "lat" is "147"')

    def test_rows_without_text_or_coordinates_are_kept_and_reported(self):
        rows, notices = self.placements(table(rows=[*ROWS[:2], ("", "7", "47", "1"), ("Atlantis", "", "", "2"), ("Half", "7")]))
        self.assertEqual([(row[1], row[7]) for row in rows[2:]], [("0", "no text"), ("0", "no coordinates"), ("0", "no coordinates")])
        self.assertIn("a.csv:4: 1 row has no text", notices)
        self.assertIn("a.csv:5, 6: 2 rows have no coordinates", notices)

    def test_what_is_wrong_or_ambiguous_is_refused_with_its_line(self):
        for text, message in (
                (table(rows=[("x", "NaN", "47", "1")]), 'a.csv:2: column "lon" is "NaN", which is not a finite number'),
                (table(rows=[("x", "8", "47", "-inf")]), 'a.csv:2: column "population" is "-inf"'),
                (table(rows=[("x", "8", "1e999", "1")]), "a.csv:2:"), (table(rows=[("x", "47", "147.3", "1")]), "are lon and lat swapped?"),
                (table(rows=[("Biel, BE", "7", "47", "1")]), 'a.csv:2: "1" lies beyond the 4 columns'),
                (table(rows=[('"Biel, BE', "7", "47", "1"), ('"Bern"', "7", "46", "1")]), "a.csv:2: a quote opens here"),
                ("name;x;y;population\na;1.234;5;1\n", "--decimal"), ("name,a,b\nx,1,2\n", "the columns are: name, a, b"), ("\n", "a.csv:1: the file is empty"),
                (table().encode() + b"Z\xfcri,8,47,1\n", "a.csv:8: this line is not UTF-8"),
                (table(rows=[("x" * 4097, "8", "47", "1")]), "limit of 4096 bytes"), ("id,x0,y0,x1,y1\na,5,0,4,1\n", 'a.csv:2: column "x1" is "4"'),
                ("id,x0,y0,x1,y1\n" + "a,0,0,1,1\n" * 65, "a.csv:66:"), ("id,x0,y0,x1\na,0,0,1\n", "a.csv:1: a box needs all four columns")):
            with self.subTest(message):
                self.assert_refused(["solve", self.write("a.csv", text), *OPTIONS], message)

    def test_the_decimal_option_settles_an_ambiguous_number(self):
        for mark, expected in (("point", "1.234"), ("comma", "1234")):
            self.placard("solve", self.write("a.csv", "x;y;width;height\n1.234;5;30;7\n"), "--decimal", mark, "-o", "out.csv")
            self.assertEqual(read_rows("out.csv")[0]["x0"], expected)

    def test_no_cell_of_the_output_is_a_live_formula(self):
        self.write("a.csv", "id,name,x,y,=head,placed\n@a,=1+2,-1.5,0,+cmd,yes\nb,-2+3,100,0,-7,no\n")
        self.placard("solve", "a.csv", "--label-size", "9x9", "-o", "out.csv")
        columns = ("id", "name", "x", "'=head", "input_placed")
        self.assertEqual([[row[key] for key in columns] for row in read_rows("out.csv")],
                         [["'@a", "'=1+2", "-1.5", "'+cmd", "yes"], ["b", "'-2+3", "100", "-7", "no"]])
        self.placard("solve", "a.csv", "--label-size", "9x9", "--start", "out.csv", "-o", "again.csv")
        self.assert_same_bytes("out.csv", "again.csv")


if __name__ == "__main__":
    harness.main()
