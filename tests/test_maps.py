"""Maps, rechecked by geometry from the files that placard writes."""
import itertools
import math
import random
import re
import resource
import xml.etree.ElementTree as xml
from pathlib import Path

import harness
from harness import PLACES, Case, box_of, overlap, read_dat, read_rows, read_sol, recount

POSITIONS = ("NE", "NW", "SE", "SW", "E", "W", "N", "S")
SVG = "{http://www.w3.org/2000/svg}"


def candidates(row):
    x, y, width, height = (float(row[key]) for key in ("x", "y", "width", "height"))
    corners = [(x, y), (x - width, y), (x, y - height), (x - width, y - height), (x, y - height / 2), (x - width, y - height / 2),
               (x - width / 2, y), (x - width / 2, y - height)]
    return [(left, bottom, left + width, bottom + height) for left, bottom in corners]


def scatter(count, width, height, seed=1):
    rng = random.Random(seed)
    return [{"id": f"p{i}", "x": rng.randrange(4 * width) / 4, "y": rng.randrange(4 * height) / 4, "width": rng.randrange(15, 45), "height": 8,
             "rank": rng.randrange(40)} for i in range(count)]


def shown(rows):
    return {row["id"]: box_of(row) for row in rows if row["placed"] == "1"}


class MapCase(Case):
    def label(self, source, *words):
        self.notices = self.placard("solve", self.write_rows("a.csv", source) if isinstance(source, list) else source, *words, "-o", "out.csv").stderr
        return read_rows("out.csv")

    def assert_apart(self, rows, gap=0.0):
        for a, b in itertools.combinations(shown(rows).values(), 2):
            self.assertFalse(overlap(a, b, gap), (a, b))


class Rules(MapCase):
    def assert_settled(self, rows, frame, ranked, sample=None):
        """No label could take a position that it prefers, and no hidden one has a position that is its by right."""
        boxes, rank = shown(rows), {row["id"]: int(row["rank"]) * ranked for row in rows}
        self.assert_apart(rows)
        for row in rows if sample is None else random.Random(1).sample(rows, sample):
            fitting = {i: box for i, box in enumerate(candidates(row)) if min(box) >= 0 and box[2] <= frame[0] and box[3] <= frame[1]}
            blockers = {i: {other for other, theirs in boxes.items() if other != row["id"] and overlap(box, theirs)} for i, box in fitting.items()}
            if row["placed"] == "1":
                self.assertEqual(box_of(row), fitting[POSITIONS.index(row["position"])])
                self.assertTrue(all(others for i, others in blockers.items() if i < POSITIONS.index(row["position"])), row)
                continue
            self.assertTrue(all(any(rank[other] >= rank[row["id"]] for other in others) for others in blockers.values()), row)
            self.assertEqual(row["reason"], "blocked" if fitting else "no room in the frame")
            self.assertEqual(set(row["blocked_by"].split("|")) - {""}, set().union(*blockers.values()))

    def test_priority_is_strict_and_positions_are_the_best_open_whichever_method_runs(self):
        places = [*scatter(500, 300, 200), {"id": "wide", "x": 5, "y": 5, "width": 400, "height": 8, "rank": 99}]
        for words in ([], ["--priority", "rank"], ["--priority", "rank", "--algorithm", "greedy"], ["--algorithm", "hillclimb"]):
            rows = self.label(places, "--size", "300x200", *words)
            self.assertEqual([row["id"] for row in rows], [place["id"] for place in places])
            self.assert_settled(rows, (300, 200), "--priority" in words)

    def test_weight_is_soft_where_priority_is_strict(self):
        self.write("c.csv", "id,x0,y0,x1,y1,w\nbig,0,0,10,1,3\nleft,0,0,4,1,2\nright,6,0,10,1,2\n")
        self.assertEqual(set(shown(self.label("c.csv", "--weight", "w"))), {"left", "right"})
        self.assertEqual(set(shown(self.label("c.csv", "--priority", "w"))), {"big"})

    def test_candidates_are_grouped_by_id_in_order_of_appearance(self):
        rows = self.label(self.write("c.csv", "id,x0,y0,x1,y1,note\nb,0,0,2,2,first\na,1,1,3,3,only\nb,5,5,6,6,second\n"), "-o", "c.sol")
        self.assertEqual(([(row["id"], row["note"]) for row in rows], read_sol("c.sol")), ([("b", "second"), ("a", "only")], [2, 1]))

    def test_pins_and_required_labels_hold_and_contradictions_are_told(self):
        places = [{**place, "pin": "", "must": ""} for place in scatter(300, 150, 100)]
        for i, (x, pin, must) in enumerate(((40, "SW", ""), (41, "sw", ""), (110, "", "yes"), (149, "E", ""))):
            places[i].update(x=x, y=50, pin=pin, must=must, rank=-i, width=40)
        rows = self.label(places, "--size", "150x100", "--priority", "rank", "--pin", "pin", "--require", "must")
        self.assertEqual([(row["placed"], row["reason"]) for row in rows[:4]], [("1", ""), ("0", "blocked"), ("1", ""), ("0", "no room in the frame")])
        self.assertEqual(rows[0]["position"], "SW")
        self.assertRegex(self.notices, r"a.csv:3: label p1 is pinned .* blocked by p0")
        self.assertIn("a.csv:5: label p3", self.notices)

    def test_padding_offset_and_positions(self):
        rows = self.label(scatter(200, 300, 200), "--padding", 4, "--offset", 5, "--positions", 2)
        self.assert_apart(rows, 4)
        self.assertEqual({row["position"] for row in rows}, {"NE", "NW", ""})
        for row in (row for row in rows if row["position"] == "NE"):
            self.assertAlmostEqual(math.hypot(float(row["x0"]) - float(row["x"]), float(row["y0"]) - float(row["y"])), 5, delta=0.05)

    def test_labels_keep_off_the_symbols_that_are_drawn(self):
        counts = []
        for mode in ("hide", "draw"):
            rows = self.label(scatter(300, 400, 300), "--symbol-size", 5, "--unlabelled", mode, "-o", "map.svg")
            drawn = [(float(row["x"]), float(row["y"])) for row in rows if mode == "draw" or row["placed"] == "1"]
            self.assertEqual(len(xml.parse("map.svg").findall(f"{SVG}circle")), len(drawn))
            self.assertFalse(any(overlap(box, (x, y, x, y), 2.5) for box in shown(rows).values() for x, y in drawn))
            counts.append(len(shown(rows)))
        self.assertTrue(all(100 < count < 300 for count in counts), counts)

    def test_a_small_edit_moves_only_labels_near_it(self):
        places = scatter(900, 700, 500)
        before = self.label(places, "--priority", "rank", "--effort", "fast")
        Path("out.csv").rename("before.csv")
        self.assertEqual(self.label(places, "--priority", "rank", "--start", "before.csv", "--seed", 7), before)
        near = [place for place in places if math.hypot(place["x"] - 350, place["y"] - 250) < 40]
        edited = [{"id": "new", "x": 350, "y": 250, "width": 40, "height": 8, "rank": 99}, *(place for place in places[::-1] if place is not near[0])]
        after = {row["id"]: row for row in self.label(edited, "--priority", "rank", "--start", "before.csv", "--seed", 7)}
        moved = [row for row in before if row["id"] in after and row["position"] != after[row["id"]]["position"]]
        self.assertEqual(after["new"]["placed"], "1")
        self.assertLess(max(math.hypot(float(row["x"]) - 350, float(row["y"]) - 250) for row in moved), 200)
        self.assertLess(len(moved), 30)

    def test_a_label_that_was_moved_by_hand_stays_there(self):
        row = self.label([{"id": "a", "x": 100, "y": 100, "width": 30, "height": 8}], "--size", "200x200", "--fit=false")[0]
        moved = {**row, "position": "NW", "x0": 70, "x1": 100}
        self.assertEqual(row["position"], "NE")
        words = ("--size", "200x200", "--fit=false", "--start", self.write_rows("moved.csv", [moved]))
        places = [{"id": "a", "x": 100, "y": 100, "width": 30, "height": 8}]
        self.assertEqual(self.label(places, *words)[0]["position"], "NW")
        self.assertEqual(self.label(places, *words, "--hold=false")[0]["position"], "NE")

    def test_crowding_is_thinned_and_the_rules_still_hold(self):
        cap = None if harness.SANITIZED else lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        spot = [{"x": 5, "y": 5, "width": 30, "height": 7}] * 20000
        self.assertEqual(self.report("solve", self.write_rows("spot.csv", spot), "--threads", 2, "-o", "spot.sol", preexec_fn=cap)["placed"], 4)
        self.assertEqual(self.report("check", "spot.csv", "spot.sol")["free"], 4)
        rows = self.label(scatter(30000, 200, 100), "--size", "200x100", "--priority", "rank", "--effort", "fast", "-o", "page.sol")
        self.assert_settled(rows, (200, 100), True, sample=1500)
        self.assertEqual(self.report("check", "a.csv", "page.sol", "--size", "200x100", "--priority", "rank")["free"], len(shown(rows)))

    def test_a_large_map_keeps_the_inputs_order_in_every_file(self):
        self.generate("big.csv", 21000)
        self.generate("big.dat", 21000)
        rows = self.label("big.csv", "--positions", 4, "--effort", "fast", "-o", "big.sol", "-o", "exported.dat", "--checkpoint", "c")
        self.assert_same_bytes("big.dat", "exported.dat")
        self.assertEqual([POSITIONS.index(row["position"]) + 1 if row["position"] else 0 for row in rows], read_sol("big.sol"))
        self.assertEqual([row["id"] for row in rows], [str(number + 1) for number in range(21000)])
        self.assertEqual(recount(read_dat("big.dat"), read_sol("big.sol"))["free"], len(shown(rows)))
        self.placard("check", "big.dat", "big.sol", "--objective", "select")
        self.assertEqual(self.report("solve", "big.dat", "--objective", "select", "--time-limit", 0, "--checkpoint", "c")["resumes"], 1)


class Geography(MapCase):
    def test_the_swiss_map_is_clean_and_the_same_each_time(self):
        words = ("--size", "1600x1000", "--priority", "population", "-o", "map.svg")
        rows = self.label(PLACES, *words)
        self.assert_apart(rows, 3)
        self.assertTrue(all(min(box) >= 0 and box[2] <= 1600 and box[3] <= 1000 for box in shown(rows).values()))
        names = [row["name"] for row in rows if row["placed"] == "1"]
        self.assertLessEqual({"Zürich", "Genève", "Basel", "Bern", "Lausanne"}, set(names))
        self.assertGreater(len(names), 350)
        self.assertEqual([text.text for text in xml.parse("map.svg").iter(f"{SVG}text")], names)
        self.assertEqual(self.label(PLACES, *words, "--threads", 3), rows)

    def test_the_boxes_of_qgis_take_more_labels_than_its_643(self):
        self.assertGreaterEqual(self.report("solve", PLACES.with_name("swiss-places-qgis.csv.gz"))["placed"], 673)

    def test_removing_the_outermost_place_keeps_the_view_even_without_ids(self):
        before = self.label(PLACES, "--priority", "population", "--effort", "fast")
        Path("out.csv").rename("before.csv")
        after = self.label([row for row in read_rows(PLACES) if row["name"] != "Chiasso"], "--priority", "population", "--start", "before.csv")
        moved = [old["name"] for old, new in zip((row for row in before if row["name"] != "Chiasso"), after) if old["position"] != new["position"]]
        self.assertLess(len(moved), 12, moved)

    def test_a_name_has_one_size_whether_or_not_its_letters_came_before(self):
        """Pango lays out a name with a new letter, and any with an invisible U+2060. Others are only shaped."""
        names = [row["name"] for row in read_rows(PLACES)[:300]] + ["AVATAR Tofield", "Уфа", "Афу", "Αθήνα", "Ανήθα", "1 (2)", "2 (1)", "Уфа Tofield"]
        rows = [{"name": name + mark, "x": 10**5 * i, "y": y} for y, mark in ((0, ""), (10**5, "\u2060")) for i, name in enumerate(names)]
        for font in "Sans", "Serif Italic", "Sans Small-Caps":
            boxes = [box_of(row) for row in self.label(rows, "--font", font, "--font-size", 1000, "--fit=false")]
            sizes = [(x1 - x0, y1 - y0) for x0, y0, x1, y1 in boxes]
            self.assertEqual(sizes[:len(names)], sizes[len(names):])

    def test_a_map_may_cross_the_date_line_or_span_the_world(self):
        rows = self.label(self.write("a.csv", "name,lon,lat\nSuva,178.4,-18.1\nTaveuni,-179.9,-16.8\nApia,-171.8,-13.8\n"))
        across = [float(row["page_x"]) for row in rows]
        self.assertTrue(across[0] < across[1] < across[2] and across[1] - across[0] < 0.25 * (across[2] - across[0]))
        self.assertLess(float(rows[0]["page_y"]), float(rows[2]["page_y"]))
        rows = self.label(self.write("a.csv", "name,lon,lat\nNome,-165,64\nLima,-77,-12\nOslo,11,60\nPune,74,19\nPerth,116,-32\nSuva,178,-18\n"))
        self.assertEqual(sorted(rows, key=lambda row: float(row["page_x"])), rows)


class Text(MapCase):
    def sizes(self, texts, *words):
        rows = self.label([{"name": text, "x": i, "y": 5 * i, "size": 11 * (i + 1)} for i, text in enumerate(texts)], *words)
        return [(box[2] - box[0], box[3] - box[1]) for box in map(box_of, rows)]

    def test_text_is_measured(self):
        narrow, wide, lines, hebrew, han = self.sizes(["iiii", "WWWW", "WWWW\nii", "ירושלים", "東京都"])
        self.assertLess(2 * narrow[0], wide[0])
        self.assertAlmostEqual(lines[0], wide[0])
        self.assertAlmostEqual(lines[1], 2 * wide[1], delta=0.1)
        self.assertTrue(25 < hebrew[0] < 60)
        self.assertAlmostEqual(han[0], 33, delta=1)  # three full ems, from a font that has them
        self.assertEqual(self.notices, "")
        small, large = self.sizes(["Bern", "Bern"], "--font-size", "size")
        self.assertAlmostEqual(large[0], 2 * small[0], delta=0.1)
        self.assertGreater(self.sizes(["Bern"], "--font", "DejaVu Sans Bold")[0][0], small[0])
        self.sizes(["Bern"], "--font", "No Such Face")
        self.assertIn('there is no font "No Such Face"', self.notices)

    def test_markup_stays_text_in_every_picture(self):
        texts = ['<b>A</b> &amp; "B"', "</text><script>x</script>", "bell\a"]
        self.assertGreater(self.sizes(texts, "-o", "map.svg", "-o", "map.pdf")[0][0], 90)
        self.assertEqual([text.text for text in xml.parse("map.svg").iter(f"{SVG}text")], [*texts[:2], "bell\ufffd"])
        self.assertIn(texts[0], self.call("pdftotext", "map.pdf", "-").stdout)

    def test_all_ink_of_a_label_lies_in_its_box(self):
        texts = ["Ångström", "fjord\nÉvolène", "القاهرة", "東京", "Việt Nam"]
        rows = self.label([{"name": text, "x": i, "y": i} for i, text in enumerate(texts)], "--size", "400x300", "--font", "Serif Italic", "--font-size", 20,
                          "--symbol-size", 0, "-o", "map.pdf", "-o", "map.png")
        self.assertEqual(Path("map.png").read_bytes()[16:24], (400).to_bytes(4, "big") + (300).to_bytes(4, "big"))
        self.call("pdftoppm", "-r", 72, "-gray", "-singlefile", "map.pdf", "page")
        ink = [(i % 400 + 0.5, 299.5 - i // 400) for i, value in enumerate(Path("page.pgm").read_bytes()[-120000:]) if value < 128]
        self.assertTrue(all(any(overlap(box, (x, y, x, y), 2) for box in shown(rows).values()) for x, y in ink))
        self.assertTrue(all(sum(overlap(box, (x, y, x, y)) for x, y in ink) > 60 for box in shown(rows).values()))

    def test_the_conflict_view_marks_overlaps_and_hidden_labels(self):
        places = [{"name": "same spot", "x": 0, "y": 0, "width": 30, "height": 7}] * 6
        for objective, element in (("free", "text"), ("select", "circle")):
            rows = self.label(places, "--objective", objective, "--view", "conflicts", "-o", "map.svg")
            self.assertEqual(len(re.findall(f'<{element} [^>]*fill="#d1242f"', Path("map.svg").read_text())), sum(bool(row["reason"]) for row in rows))
            self.assertTrue(any(row["reason"] for row in rows))


if __name__ == "__main__":
    harness.main("text.so", "pdftotext")
