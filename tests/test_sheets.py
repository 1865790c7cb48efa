"""A workbook is read as its user sees it."""
import json
import struct
from pathlib import Path

import harness
from harness import CASES, Reading

SHOWN = ["00501", "1 Mar 2024", "01.03.2024 6:00 PM", "1,234,567.89", "25.6%", "(12.50)", "3,260 m", "1.23E+04", "2 3/4", "555-0100", "1.01", "1.5M", "€ 19.90",
         "36:00", "Red Hill\nTop"]
BOTH = ("sheets/formats.xlsx", "sheets/formats.ods")
HEADER = ["name", "lon", "lat"]


def cell(value):
    if isinstance(value, str):
        return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'
    return f"<c><v>{value}</v></c>"


class Sheets(Reading):
    def xlsx(self, *sheets, formats=(), properties="", prologue=""):
        """Each sheet is a list of rows. A cell's style is the index of its format, from 1."""
        kinds = [("worksheet", f"{i}.xml") for i in range(len(sheets))] + [("styles", "styles.xml")]
        return self.write_zip("a.xlsx", {
            "xl/workbook.xml": f"<workbook>{properties}<sheets>" + "".join(f'<sheet name="S{i}" r:id="{i}"/>' for i in range(len(sheets)))
            + "</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": "<Relationships>" + "".join(f'<Relationship Id="{i}" Type="a/{kind}" Target="{part}"/>'
                                                                      for i, (kind, part) in enumerate(kinds)) + "</Relationships>",
            "xl/styles.xml": "<styleSheet><numFmts>" + "".join(f"<numFmt numFmtId='{200 + i}' formatCode='{code}'/>" for i, code in enumerate(formats))
            + "</numFmts><cellXfs><xf/>" + "".join(f'<xf numFmtId="{200 + i}"/>' for i in range(len(formats))) + "</cellXfs></styleSheet>",
            **{f"xl/{i}.xml": f"{prologue}<worksheet><sheetData>" + "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
               + "</sheetData></worksheet>" for i, rows in enumerate(sheets)}})

    def ods(self, rows):
        header = "".join(f"<t:table-cell><x:p>{name}</x:p></t:table-cell>" for name in HEADER)
        sheet = f'<t:table t:name="S"><t:table-row>{header}</t:table-row>{rows}</t:table>'
        return self.write_zip("a.ods", {"content.xml": f"<o:spreadsheet>{sheet}</o:spreadsheet>"})

    def test_a_label_has_its_runs_and_lines_and_no_comment_or_phonetic_guide(self):
        self.assertEqual(self.column("name", "sheets/names.ods"), ["Mill"])
        self.assertEqual(self.column("name", "sheets/names.xlsx"), ["札幌", "Red Hill", "Upper\nTown"])

    def test_a_label_is_what_its_cell_shows(self):
        for path in BOTH:
            self.assertEqual(self.column("name", path, "--degrees=false", "--stretch", "-o", "a.svg"), SHOWN)
            self.assertIn(">3,260 m<", Path("a.svg").read_text())

    def test_numbers_keep_their_digits_and_codes_their_zeros_and_angles_are_as_shown(self):
        for path in BOTH:
            self.label(path, "--fit=false", "--degrees=false", "--label-size", "1x1", "-o", "a.geojson")
            rows = [feature["properties"] for feature in json.loads(Path("a.geojson").read_text())["features"]]
            self.assertEqual([(row["zip"], row["height"]) for row in (rows[0], rows[10], rows[14])], [("00501", 1000), ("10501", 1010), ("99999", 6)])
            self.assertAlmostEqual(rows[0]["page_y"], 47 + 22 / 60 + 40 / 3600, delta=0.002)
            self.assertAlmostEqual(rows[0]["page_x"], 8.123456, delta=0.002)  # it shows 8.1
            self.assertEqual((rows[14]["page_x"], rows[14]["page_y"]), (8.5, -46.5))  # they show 08°30'00 and 47°S

    def test_a_digit_in_a_unit_makes_no_code(self):
        self.assertEqual(self.column("size", self.xlsx([[*HEADER, "size"], ["A", 8, 47, '<c s="1"><v>5</v></c>']], formats=['0" m2"'])), ["5"])

    def test_one_column_can_be_the_label_and_the_weight(self):
        rows = self.label(BOTH[0], "--text", "height", "--weight", "height", "--size", "9000x90000", "-o", "a.json")
        self.assertEqual(rows[13]["height"], "1,013 m")
        self.assertEqual(json.loads(Path("a.json").read_text())["value"], sum(range(1000, 1014)) + 6)

    def test_format_codes(self):
        cases = [("0.0#", 2.5, "2.5"), ("#,###", 999.5, "1,000"), ("0.00", -0.004, "0.00"), ("##0.0E+0", 12345, "12.3E+3"), ("0.0E+00", 9.99, "1.0E+01"),
                 ("# ??/??", 3.14159, "3 14/99"), ("?/8", 0.4, "3/8"), ('0;-0;"none"', 0, "none"), ('[>=1000]0.0,"k";0', 1250, "1.3k"),
                 ('[>=1000]0.0,"k";0', 12, "12"), ("_(* #,##0_);_(* (#,##0)", -1234, "(1,234)"), ('General" km"', 0.1 + 0.2, "0.3 km"),
                 ("dddd, mmmm d", 45352, "Friday, March 1"), ("d/m/yy", 59, "28/2/00"), ("mm:ss.0", 61.25 / 86400, "01:01.3"), ("h:mm AM/PM", 0, "12:00 AM"),
                 ("yyyy-mm-dd h:mm:ss", 45352.9999999, "2024-03-02 0:00:00"), ("[mm]:ss", 0.05, "72:00")]
        rows = [[f'<c s="{i + 1}"><v>{value}</v></c>', i, i] for i, (_, value, _) in enumerate(cases)]
        self.assertEqual(self.column("name", self.xlsx([HEADER, *rows], formats=[code for code, _, _ in cases])), [shown for _, _, shown in cases])

    def test_dates_from_1904_and_in_iso_and_other_kinds_of_cell(self):
        cells = ['<c s="1"><v>43890</v></c>', '<c s="1" t="d"><v>2024-03-02T00:00:00</v></c>', '<c t="b"><v>1</v></c>',
                 '<c s="2" t="str"><f>A1</f><v>Rigi</v></c>', "a_x005F_x000D_ _xD83D__xDE00_", "<c><f>A1</f></c>"]
        self.xlsx([HEADER, *([text, i, i] for i, text in enumerate(cells))], formats=["d mmm yyyy", '"Mt. "@'], properties='<workbookPr date1904="1"/>')
        self.assertEqual(self.column("name", "a.xlsx"), ["1 Mar 2024", "2 Mar 2024", "TRUE", "Mt. Rigi", "a_x000D_ 😀", ""])
        self.assert_told("a.xlsx:7: a formula has no stored result")

    def test_numbers_typed_as_text_are_read_as_in_csv(self):
        rows = self.label("sheets/thousands.xlsx", "--weight", "population", "--label-size", "0.01x0.01", "--size", "9000x9000", "-o", "a.json")
        self.assertEqual(rows[0]["population"], "2.162")
        self.assertEqual(json.loads(Path("a.json").read_text())["value"], sum(int(row["population"].replace(".", "")) for row in rows))
        self.assert_told('thousands.xlsx:2: a point in "population" is taken to stand between thousands')
        self.xlsx([["name", "x", "y", "rank"], ["A", 50, 50, "2.162"], ["B", "50,0", 50, 910]])
        room_for_one = "--fit=false", "--size", "99x99", "--label-size", "40x40", "--positions", 4, "--padding", 30
        self.assertEqual(self.column("placed", "a.xlsx", "--priority", "rank", *room_for_one), ["1", "0"])
        self.assert_refused(["solve", self.xlsx([["name", "x", "y"], ["A", "1,234", 5]])], 'a.xlsx:2: column "x" is "1,234"', "--decimal")

    def test_an_error_that_is_stored_as_zero_is_no_coordinate(self):
        number = '<t:table-cell o:value-type="float" o:value="0"><x:p>%s</x:p></t:table-cell>'
        self.ods("".join(f"<t:table-row>{number % 'A'}{number % lon}{number % 0}</t:table-row>" for lon in (0, "#DIV/0!")))
        self.assertEqual(self.column("reason", "a.ods"), ["", "no coordinates"])

    def test_digits_of_full_width(self):
        row, = self.label(self.xlsx([["name", "x", "y"], ["A", "１２．５", "４７"]]), "--fit=false")
        self.assertEqual((row["page_x"], row["page_y"]), ("12.5", "47"))

    def test_a_stored_number_has_no_thousands(self):
        self.xlsx([["name", "x", "y"], ["A", 8.125, "47,5"]])
        for words in ([], ["--decimal", "comma"]):
            row, = self.label("a.xlsx", "--fit=false", *words)
            self.assertEqual((row["page_x"], row["page_y"]), ("8.125", "47.5"))

    def test_the_sheet_with_coordinates_is_taken(self):
        self.assertEqual(len(self.label("sheets/read-me.xlsx")), 39)
        self.assert_told("left out: Read me")
        for path in BOTH:
            self.label(path)
            self.assert_told('the sheet "Places" is taken, and these are left out: Read me, Old', ":3: this is the header")
            self.assertEqual(self.column("name", path, "--layer", "old"), ["Gone"])
        self.assert_refused(["solve", self.xlsx([HEADER], [["notes"]], [HEADER])], "several sheets have coordinates, so choose one with --layer: S0, S2")
        self.assert_refused(["solve", "a.xlsx", "--layer", "S9"], "its sheets are: S0, S1, S2")
        self.assert_refused(["solve", self.xlsx([["a"]], [["b"]])], "no sheet has columns such as lon and lat")
        self.assert_refused(["solve", self.xlsx([])], "a.xlsx:1: the sheet is empty")

    def test_an_empty_row_is_no_point_and_messages_have_the_sheets_row_numbers(self):
        self.assertEqual((self.label("sheets/empty-row.xlsx"), self.notices), (self.label("sheets/read-me.xlsx"), ""))
        self.assert_refused(["solve", self.xlsx([["Title"], [], HEADER, ["A", 8, 47], [" "], [], ["B", 8, 147]])], 'a.xlsx:7: column "lat" is "147"')
        place = '<t:table-cell><x:p>A</x:p></t:table-cell><t:table-cell o:value-type="float" o:value="%d" t:number-columns-repeated="2"/>'
        self.ods(f'<t:table-row t:number-rows-repeated="900"/><t:table-row t:number-rows-repeated="2" t:visibility="filter">{place % 8}</t:table-row>'
                 f'<t:table-row>{place % 9}<t:table-cell t:number-columns-repeated="16384"/></t:table-row><t:table-row t:number-rows-repeated="1048000"/>')
        self.assertEqual(self.column("lat", "a.ods"), ["8", "8", "9"])
        self.assert_told("a.ods:902: this row and 1 more are hidden")

    def test_a_sheet_is_a_layer_an_obstacle_or_a_table_of_candidates(self):
        self.xlsx([["Notes"]], [["Trees"], ["lon", "lat"], ["8,105", "47,1010"]])
        self.write("a.csv", "name,lon,lat\nAlpha,8.1,47.1\nBeta,8.4,47.3\n")
        self.assertEqual([self.column("position", "a.csv", *words)[0] for words in ([], ["--obstacles", "a.xlsx"])], ["NE", "NW"])
        layers = [{"input": str(CASES / BOTH[1]), "name": "huts"}, {"input": str(CASES / BOTH[0]), "name": "old", "layer": "Old"}]
        self.assertEqual(self.column("name", self.write("a.json", json.dumps({"format": "placard scene", "version": 1, "layers": layers}))), SHOWN + ["Gone"])
        self.xlsx([["id", "x0", "y0", "x1", "y1"], ["a", 1, 0, 3, 1], ["a", 5, 0, 7, 1], [7, 0, 0, 2, 1]])
        self.assertEqual(self.column("x0", "a.xlsx"), ["5", "0"])
        self.xlsx([["id", "x0", "y0", "x1", "y1", "beds"], ["a", 1, 0, 3, 1], ["a", 1, 0, 3, 2], ["b", 5, 0, 7, 1, 4]])
        self.label("a.xlsx", "-o", "a.geojson")
        self.assertEqual([feature["properties"]["beds"] for feature in json.loads(Path("a.geojson").read_text())["features"]], [None, 4])

    def test_a_workbook_of_obstacles_gets_no_advice_of_options_that_are_for_the_input(self):
        words = ["solve", self.write("a.csv", "name,lon,lat\nAlpha,8.1,47.1\nBeta,8.4,47.3\n"), "--obstacles", "a.xlsx"]
        for sheets, status, told in (([[HEADER], [HEADER]], 1, "hide all but one, or save each as a file of its own: S0, S1"),
                                     ([[["a"]], [["b"]]], 1, "no sheet has columns such as lon and lat"),
                                     ([[["a"]], [HEADER, ["A", 8.2, 47.2]]], 0, 'the sheet "S1" is taken, and these are left out: S0')):
            self.xlsx(*sheets)
            said = self.placard(*words, status=status).stderr
            self.assertIn(told, said)
            self.assertNotIn("--", said)

    def test_a_row_of_totals_gets_no_label(self):
        for count in (2, 3, 9):
            self.xlsx([HEADER, *(["A", 8 + i, 47.25] for i in range(count)), ["Total", sum(range(8, 8 + count)), 47.25 * count]])
            self.assertEqual(self.column("reason", "a.xlsx"), [""] * count + ["no coordinates"])
            self.assert_told(f'a.xlsx:{count + 2}: column "lat" is "{47.25 * count}", which is the total of its column')
        self.assert_refused(["solve", self.xlsx([HEADER, ["A", 8, 47], ["B", 9, 47], ["C", 47, 120]])], "a.xlsx:4:", "swapped?", "--degrees=false")

    def test_options_that_do_nothing_are_told(self):
        self.xlsx([HEADER, ["A", 8, 47]])
        for words, told in ((["--measure", "--label-size", "9x9"], "--measure does nothing, since --label-size"),
                            (["--measure=false"], "--measure=false does nothing without"), (["--encoding", "latin1"], "--encoding does nothing")):
            self.label("a.xlsx", *words)
            self.assert_told(told)
        self.label("a.xlsx", "--measure")
        self.assertEqual(self.notices, "")

    def test_placements_with_the_values_for_the_shown_texts_still_match(self):
        """Release 1.0 wrote such. Placements of which none matches are refused."""
        for first, code, shown in (("name", "00000", ["00501", "00502"]), ("id", "00000", ["00501", "00502"]), ("id", "00-00", ["05-01", "05-02"])):
            self.xlsx([[first, "lon", "lat"], ['<c s="1"><v>501</v></c>', 8, 47], ['<c s="1"><v>502</v></c>', 9, 48]], formats=[code])
            self.label(self.write("a.csv", f"{first},lon,lat\n501,8,47\n502,9,48\n"), "--label-size", "9x9", "-o", "old.csv")
            self.assertEqual(self.column(first, "a.xlsx", "--label-size", "9x9", "--start", "old.csv"), shown)

    def test_damage_is_named(self):
        whole = (CASES / BOTH[0]).read_bytes()
        self.assert_refused(["solve", self.write("a.xlsx", whole[:5000])], "a.xlsx: the archive is damaged or cut short")
        self.assert_refused(["solve", self.xlsx([HEADER, ["<c>\n<v>"]])], "a.xlsx: xl/0.xml:2: its XML is damaged")
        self.assert_refused(["solve", self.xlsx([HEADER, ['<c t="s"><v>7</v></c>']])], "a.xlsx:2: the workbook is damaged")
        self.assert_refused(["solve", self.write("a.xlsx", "<html>Not found</html>")], "a web page")
        self.assert_refused(["solve", self.write_zip("a.zip", {"notes.txt": ""})], "has no workbook", "It has: notes.txt")

    def test_what_unpacks_nests_or_expands_past_a_limit_is_refused(self):
        entities = '<!ENTITY e0 "ha ha ha ">' + "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
        self.assert_refused_in_little_memory(self.xlsx([HEADER, ["<c><f>&e9;</f></c>"]], prologue=f"<!DOCTYPE a [{entities}]>"), "entities that expand it")
        self.assert_refused_in_little_memory(self.xlsx([HEADER, ["<c>" * 100000]]), "xl/0.xml:1: its XML nests deeper than the limit of 256")
        self.assert_refused_in_little_memory(self.xlsx([HEADER, ['<c r="' + "A" * (18 << 20)]]), "a tag that is longer than the limit of 16 MB")
        self.assert_refused_in_little_memory(self.ods('<t:table-row t:number-rows-repeated="1000000"><t:table-cell t:number-columns-repeated="16000">'
                                                      "<x:p>a</x:p></t:table-cell></t:table-row>"), "a.ods:2: the sheet expands past the limit of 256 MB")
        self.assert_refused_in_little_memory(self.ods('<t:table-row><t:table-cell><x:p><x:s x:c="999999999"/></x:p></t:table-cell></t:table-row>'),
                                             "a.ods:2: a cell is longer than the limit")
        archive = bytearray(Path(self.ods("")).read_bytes())
        for declared, cause in ((300 << 20, "the archive unpacks past the limit of 256 MB"), (20, "past the size that the archive declares")):
            struct.pack_into("<I", archive, archive.rindex(b"PK\1\2") + 24, declared)
            self.assert_refused_in_little_memory(self.write("a.ods", bytes(archive)), cause)


if __name__ == "__main__":
    harness.main("documents.so", "gis.so", "text.so")
