"""A CSV file that ranks read in parts gives the scene, the notices and the error that it gives as a whole.

In most of these files, the first rows alone and the last rows alone would be read in different ways.
"""
import os
import random
import subprocess
from collections.abc import Iterable
from pathlib import Path

import harness
from harness import BUILD, Case, read_rows

MPIRUN = ("mpirun", "--oversubscribe", "--bind-to", "none")
SIZE = ("--label-size", "30x7")
SEARCHED = ("placed", "x0", "y0", "x1", "y1", "position", "reason", "blocked_by")


def table(header: str, *runs: Iterable[str]) -> str:
    return "\n".join([header, *(row for run in runs for row in run)]) + "\n"


def rows(pattern: str, count: int = 30, first: int = 1) -> list[str]:
    """{0} counts up, and {1} jumps about."""
    return [pattern.format(i, i * 7 % 31 + 1) for i in range(first, first + count)]


def messages(done: subprocess.CompletedProcess) -> list[str]:
    return [line.split(": ", 1)[1] for line in done.stderr.splitlines() if line.startswith("placard")]


def layout(path: str) -> list[dict[str, str]]:
    return [{name: cell for name, cell in row.items() if name not in SEARCHED} for row in read_rows(path)]


class InParts(Case):
    def on(self, ranks: int, *words: object, status: int = 0) -> subprocess.CompletedProcess:
        return self.call(*MPIRUN, "-np", ranks, BUILD / "placard-mpi", "solve", *words, "--split", "--effort", "fast", status=status)

    def assert_as_whole(self, text: str, *words: object, told: Iterable[str] = (), status: int = 0, ranks: Iterable[int] = (3,)) -> None:
        """`told` are pieces of the messages, which show that the file is as hard as it is meant to be."""
        self.write("a.csv", text)
        whole = self.placard("solve", "a.csv", *words, "--effort", "fast", "-o", "whole.csv", status=status)
        for piece in told:
            self.assertIn(piece, whole.stderr)
        if not status:
            self.placard("solve", "a.csv", *words, "--split", "--effort", "fast", "-o", "one.csv")
        for count in ranks:
            self.assertEqual(messages(self.on(count, "a.csv", *words, "-o", "parts.csv", status=status)), messages(whole))
            if not status:
                self.assertEqual(layout("parts.csv"), layout("whole.csv"))
                self.assert_same_bytes("parts.csv", "one.csv")


class Guesses(InParts):
    def test_decimal_marks_and_thousands(self) -> None:
        doubtful = rows("{0}.250;{1}")
        self.assert_as_whole(table("x;y", doubtful, ["7,5;3"]), *SIZE)
        self.assertEqual(read_rows("parts.csv")[0]["page_x"], "1250")
        self.assert_as_whole(table("x;y", ["7.5;3"], doubtful), *SIZE)
        self.assertEqual(read_rows("parts.csv")[-1]["page_x"], "30.25")
        self.assert_as_whole(table("x;y", rows("{0};{1}"), doubtful), *SIZE, told=["a.csv:32", "--decimal"], status=1)
        self.assert_as_whole(table("x\ty", ["1\t2,5"], rows("{0}\t{1}"), rows("{0}.250\t{1}")), *SIZE, told=["a.csv:33: a point"])

    def test_only_the_first_rows_of_the_file_show_its_decimal_mark(self) -> None:
        filler = rows("{0}0;{1}00", 100_000)
        self.assert_as_whole(table("x;y", filler, ["7,5;3", "1.250;4"]), *SIZE, told=["a.csv:100003", "--decimal"], status=1)

    def test_hemispheres_and_hours(self) -> None:
        self.assert_as_whole(table("lon,ew,lat,ns", rows("{0},E,{1},N"), ["3,W,4,S"]), *SIZE, told=["hemisphere"])
        self.assert_as_whole(table("lon,ew,lat,ns", rows("{0},W,{1},S"), ["3,x,4,y"]), *SIZE)
        self.assert_as_whole(table("lon (W),lat", rows("-{0},{1}"), ["3,4"]), *SIZE, told=["towards the west"])
        self.assert_as_whole(table("ra,dec", rows("{0}.5,{1}", 20), ["6:45:09,4"]), *SIZE, "--x", "ra", "--y", "dec", "--degrees", told=["hours"])
        self.assert_as_whole(table("ra,dec", ["3,4"]), *SIZE, "--x", "ra", "--y", "dec", "--degrees", told=["multiply"])

    def test_degrees(self) -> None:
        self.assert_as_whole(table("x,y", rows("{0},{1}"), ["8°32'28\"E,47°22'N"]), *SIZE)
        self.assertNotEqual(read_rows("parts.csv")[0]["page_x"], "1")
        self.assert_as_whole(table("X,Y", rows("{0},{1}"), ["1.5,2"]), *SIZE, told=["give --degrees"])
        self.assert_as_whole(table("X,Y", rows("{0}.5,{1}"), ["500,2"]), *SIZE)
        self.assert_as_whole(table("lon,lat", rows("17{1}e-1,{1}", 9), rows("178.{0},{1}"), rows("-178.{0},-{1}")), *SIZE, ranks=(2, 5))

    def test_a_row_of_totals_is_the_last_of_the_file(self) -> None:
        self.assert_as_whole(table("lon,lat", rows("{0},20"), ["5,600"]), *SIZE, told=["total of its column"])
        self.assert_as_whole(table("lon,lat", ["1,50", "2,50", "3,100", "4,10", "5,10", "6,10"]), *SIZE, told=["swapped"], status=1, ranks=(2,))

    def test_unusable_coordinates_are_counted_in_the_whole_file(self) -> None:
        self.assert_as_whole(table("x,y", rows("{0},{1}", 90), rows("far,{1}", 70)), *SIZE, told=["a.csv:92: column", "92, 93, 94, 95, 96, ...: 70 rows"])
        self.assert_as_whole(table("x,y", rows("{0},{1}", 3), rows("far,{1}", 9)), *SIZE, told=["most of the column"], status=1)
        self.assert_as_whole(table("lon,lat", rows("{0},{1}"), ["-999,-999"], rows("{0},{1}"), ["-999,-999"]), *SIZE, told=["off the globe"])

    def test_missing_values_and_texts(self) -> None:
        self.assert_as_whole(table("name,x,y", ["NA,50,50"], rows("NA,{0},{1}"), ['"Rome",3,4']), told=["31 rows have no text"])
        self.assert_as_whole(table("name,x,y", ["Bern,50,50"], rows("NA,{0},{1}"), ['"Rome",3,4']), told=["a.csv:3: NA is taken"])
        self.assert_as_whole(table("name,x,y", [",50,50"], rows("a,{0},{1}"), ["NULL,1,9", ",2,9"], rows("b,{1},{0}"), ["NaN,3,9", ",4,9"]),
                             told=["NULL is taken", "2, 34, 66: 3 rows"])
        self.assert_as_whole(table("name,x,y", rows("a,{0},{1}"), ["\U0010fffd,1,9"], rows("b,{1},{0}"), ["\U0010fffd,3,9"]), "--font", "No Such",
                             told=["a.csv:32: no installed font", "there is no font"])

    def test_the_column_of_texts(self) -> None:
        self.assert_as_whole(table("name,NAME,x,y", rows(",other,{0},{1}"), ["own,other,3,4"]), told=["30 rows have no text"])
        self.assert_as_whole(table(",x,y,kind", rows("{0},{0},{1},town", 9), rows("n{0},{1},{0},5")), told=['"kind"'])
        self.assert_as_whole(table(",x,y,kind", ["1,2,3,town"]), told=['"kind"'])

    def test_the_dialect(self) -> None:
        self.assert_as_whole(table('"name" "x" "y"', rows('"{0}" "a" {0} {1}', 2)), told=["one name short"], ranks=(4,))
        self.assert_as_whole(table("# x y", rows("{0} {1}", 2)), *SIZE, told=["the # is not"], ranks=(4,))
        self.assert_as_whole(table("x y name", rows("{0} {1} a"), rows("{1} {0}")), told=["a.csv:32: this row is short"])
        self.assert_as_whole(table("name,x,y", rows("a,{0},{1}"), rows('"Eagle" Rock,{1},{0}')), told=["a.csv:32: a quote starts"])
        self.assert_as_whole("\ufeff" + table('"name",x,y', rows('"a, b", {0},{1}\r'), ["", ",,"], rows("5' 3\",{1},{0}"), [",7,7"]) + "\x1a",
                             told=["a.csv:64: 1 row"])

    def test_the_frame(self) -> None:
        self.assert_as_whole(table("name,x,y", rows("a,{0}000,{1}")), told=["--stretch"])
        self.assert_as_whole(table("lon,lat", rows("{0},{1}")), *SIZE, "--extent", "29.5,0,40,40")
        self.assert_as_whole(table("lon,lat", rows("{0},{1}")), *SIZE, "--extent", "50,0,60,40", told=["no point with a label"])

    def test_parts_without_rows(self) -> None:
        self.assert_as_whole("name,lon,lat\n", ranks=(2,))
        self.assert_as_whole("name,lon,lat\n" + "\n" * 40 + "Bern,7.4,46.9", ranks=(4,))

    def test_blank_weights_priorities_and_sizes(self) -> None:
        text = table("name,x,y,v", rows("a,{0},{1},{1}"), ["b,1,9,"], rows("c,{1},{0},{0}"), ["d,2,9,NA", "e,3,9,"])
        self.assert_as_whole(text, "--weight", "v", "--font-size", "v", told=["a.csv:32: the column of --weight is blank here, and in 2 more"])
        self.assert_as_whole(text, "--priority", "-v", "--symbol-size", "v", told=["a.csv:32: the column of --priority is blank here, and in 2 more"])
        thousands = table("name\tx\ty\tv", ["a\t0,5\t1\t1"], rows("b\t{0}\t{1}\t{1}"), ["c\t9\t1\t1.250"])
        self.assert_as_whole(thousands, "--priority", "v", told=['a.csv:33: a point in "v"'])

    def test_requirements_pins_and_dots_without_labels(self) -> None:
        text = table("name,x,y,must,pin", rows("a,{0},{1},,"), ["b,40,9,yes,", ",41,9,,", "c,45,20,,SW"])
        self.assert_as_whole(text, "--require", "must", "--pin", "pin", "--unlabelled", "draw")
        self.assertEqual(read_rows("parts.csv")[-1]["position"], "SW")
        text = table("name,x,y,must,pin", ["a,1,1,,there"], rows("a,{0},{1},,"), ["b,40,9,maybe,"])
        self.assert_as_whole(text, "--require", "must", "--pin", "pin", told=['a.csv:33: column "must"'], status=1)

    def test_the_first_error_is_that_of_the_earliest_step(self) -> None:
        bad_weight, bad_width, bad_row = ["1,2,30,7,-1"], ["1,2,-30,7,1"], ["1,2,30,7,1,1"]
        good = rows("{0},{1},30,7,1")
        header = "x,y,width,height,v"
        self.assert_as_whole(table(header, bad_weight, good, bad_width, good, bad_width), "--weight", "v", told=['a.csv:33: column "width"'], status=1)
        self.assert_as_whole(table(header, ["far,2,30,7,1"], bad_width, good, bad_row), told=["a.csv:34", "beyond"], status=1)

    def test_what_cannot_be_read_in_parts_says_so(self) -> None:
        for text, cause in ((table("name,x,y", rows("a,{0},{1}"), ['5" b,"1', '",2']).encode(), "line breaks"),
                            (table("name,x,y", rows("a,{0},{1}"), ["é,1,2"]).encode("cp1252"), "not UTF-8, so one rank")):
            self.assertIn(cause, self.on(3, self.write("a.csv", text), *SIZE).stderr)

    def test_ranks_with_different_fonts_are_refused(self) -> None:
        listed = self.call("fc-list", "--format", "%{family[0]}\n").stdout.splitlines()
        family = min(set(listed) - {self.call("fc-match", "--format", "%{family[0]}", "Sans").stdout})
        self.write("fonts.conf", "<fontconfig><include>/etc/fonts/fonts.conf</include><match><edit name='family' mode='prepend_first' binding='strong'>"
                   f"<string>{family}</string></edit></match></fontconfig>")
        solve = (BUILD / "placard-mpi", "solve", self.write("a.csv", table("name,x,y", rows("a,{0},{1}"))), "--split")
        done = self.call(*MPIRUN, "-np", 1, *solve, ":", "-np", 1, "env", f"FONTCONFIG_FILE={os.path.abspath('fonts.conf')}", *solve, status=None)
        self.assertIn("install the same fonts", done.stderr)
        self.assertNotEqual(done.returncode, 0)


class Start(InParts):
    def start_from(self, text: str, *words: object) -> list[dict[str, str]]:
        self.placard("solve", self.write("before.csv", text), *words, "--effort", "fast", "--seed", 5, "-o", "start.csv")
        return read_rows("start.csv")

    def assert_kept(self, before: Iterable[dict[str, str]], key: str = "id") -> None:
        after = {row[key]: row for row in read_rows("parts.csv")}
        for row in before:
            self.assertEqual([after[row[key]][name] for name in ("page_x", "page_y", "x0", "y0")], [row[name] for name in ("page_x", "page_y", "x0", "y0")])

    def test_an_edited_map_keeps_its_view_and_its_labels_on_any_number_of_ranks(self) -> None:
        rng = random.Random(1)
        places = [f"p{i},{rng.uniform(6, 10):.5f},{rng.uniform(45, 48):.5f}" for i in range(9000)]
        words = (*SIZE, "--size", "2400x2400")
        before = self.start_from(table("id,lon,lat", ["west,5.6,46"], places), *words)
        edited = [*places[:4000:-1], "new,6.1,45.1", *places[:4000]]
        self.assert_as_whole(table("id,lon,lat", edited), *words, "--start", "start.csv", ranks=(1, 2, 3, 8))
        gone = before[4001]
        self.assert_kept(row for row in before if float(row["lon"]) > 7 and abs(float(row["lon"]) - float(gone["lon"])) > 0.5)

    def test_rows_without_ids_match_by_text_and_place_and_twins_in_their_order(self) -> None:
        places = [f"n{i},{i % 30 * 20},{i // 30 * 9}" for i in range(300)]
        text = table("name,x,y", ["twin,900,900"], places[:150], ["twin,900,900"], places[150:], ["twin,900,900"])
        before = self.start_from(text, *SIZE)
        for row in before:
            row["id"] = "none"
        self.write_rows("start.csv", [*(row for row in before[::-1] if row["name"] != "twin"), *(row for row in before if row["name"] == "twin")])
        self.assert_as_whole(text, *SIZE, "--start", "start.csv")
        self.assertEqual([row["position"] for row in read_rows("parts.csv")], [row["position"] for row in before])

    def test_ids_that_a_spreadsheet_has_changed_get_a_second_try(self) -> None:
        text = table("id,x,y", [f"00{i},{i % 30 * 20},{i // 30 * 9}" for i in range(1, 300)])
        before = self.start_from(text, *SIZE)
        self.write_rows("start.csv", [{**row, "id": int(row["id"]) if i % 2 else row["id"]} for i, row in enumerate(before[::-1])])
        self.assert_as_whole(text, *SIZE, "--start", "start.csv")
        self.assert_kept(before)

    def test_errors(self) -> None:
        places = rows("p{0},{0}00,{1}00", 90)
        before = self.start_from(table("id,x,y", places), *SIZE)
        words = (*SIZE, "--start", "start.csv")
        self.assert_as_whole(table("id,x,y", places, places[70:4:-1]), *words, told=["a.csv:157: line 7 has this id"], status=1)
        self.assert_as_whole(table("id,x,y", rows("q{0},{0},{1}")), *words, told=["start.csv:2: none of these"], status=1)
        before[50]["placed"] = before[85]["placed"] = "perhaps"
        self.write_rows("start.csv", before)
        self.assert_as_whole(table("id,x,y", places), *words, told=['start.csv:52: column "placed"'], status=1)

    def test_placements_that_cannot_be_read_in_parts_say_so(self) -> None:
        self.placard("solve", self.write("a.csv", table("lon,lat", rows("{0},{1}"))), *SIZE, "-o", "start.csv.gz", "-o", "start.geojson")
        for path in "start.csv.gz", "start.geojson":
            self.assertIn("its --start is not a plain CSV file", self.on(2, "a.csv", *SIZE, "--start", path).stderr)


class Threads(Case):
    def test_the_first_row_at_fault_is_named_on_any_number_of_threads(self) -> None:
        lines = [f"{i * 7919 % 5003},{i * 104729 % 4999},30,7,{'?' if i > 9000 and i % 1000 == 1 else 1}" for i in range(40_000)]
        Path("a.csv").write_text(table("x,y,width,height,v", lines))
        for option in "--priority", "--require", "--pin", "--symbol-size":
            for threads in 1, 4:
                self.assert_refused(("solve", "a.csv", option, "v", "--threads", threads), 'a.csv:9003: column "v"')


if __name__ == "__main__":
    harness.main("placard-mpi", "mpirun", "text.so", "fc-list")
