"""Scenes, and the labels of areas and lines. GDAL's SQL rechecks the written outlines."""
import csv
import io
import json
import math
import xml.etree.ElementTree as xml
from pathlib import Path

import harness
from harness import ROOT, Case, box_of, overlap, read_rows

WORLD = ROOT / "examples" / "world"
EUROPE = ROOT / "tests" / "stored" / "scene-1.json"
SVG = "{http://www.w3.org/2000/svg}"


def box(x0, y0, x1, y1):
    return f"POLYGON(({x0} {y0},{x1} {y0},{x1} {y1},{x0} {y1},{x0} {y0}))"


def line(points):
    return "LINESTRING(" + ",".join(f"{x} {y}" for x, y in points) + ")"


def centre_of(row):
    x0, y0, x1, y1 = box_of(row)
    return (x0 + x1) / 2, (y0 + y1) / 2


class Scene(Case):
    def scene(self, *layers, **top):
        """A layer is its keys, with `rows` as pairs of a name and WKT, in page units."""
        for number, layer in enumerate(layers):
            if "rows" in layer:
                layer["input"] = self.write_rows(f"layer{number}.csv", [{"name": name, "wkt": wkt} for name, wkt in layer.pop("rows")])
        keys = {"format": "placard scene", "version": 1, "size": "600x400", "fit": False, "degrees": False, "font": "DejaVu Sans", **top}
        return self.write("scene.json", json.dumps({**keys, "layers": layers}, indent=1))

    def label(self, *layers, words=(), **top):
        self.notices = self.placard("solve", self.scene(*layers, **top), "-o", "out.csv", "-o", "out.gpkg", *words).stderr
        return read_rows("out.csv")

    def query(self, sql):
        return list(csv.reader(io.StringIO(self.call("ogr2ogr", "-f", "CSV", "/vsistdout/", "out.gpkg", "-sql", sql).stdout)))[1:]

    def assert_apart(self):
        self.assertEqual(self.query("SELECT a.name, b.name FROM labels a, rtree_labels_label_box r, labels b WHERE a.placed AND a.label_fid < r.id "
                                    "AND r.minx < ST_MaxX(a.label_box) AND r.maxx > ST_MinX(a.label_box) AND r.miny < ST_MaxY(a.label_box) "
                                    "AND r.maxy > ST_MinY(a.label_box) AND b.label_fid = r.id "
                                    "AND ST_Area(ST_Intersection(a.label_box, b.label_box)) > 1e-6 * ST_Area(a.label_box)"), [])

    def relation(self, name, test, wkt):
        return [row[0] for row in self.query(f"SELECT {test}(label_box, ST_GeomFromText('{wkt}')), 0 FROM labels WHERE placed AND name = '{name}'")]


class World(Scene):
    def test_europe_has_more_labels_than_in_qgis_and_each_is_in_its_place(self):
        report = self.report("solve", EUROPE, "-o", "out.gpkg", "-o", "a.svg", "-o", "a.sol")
        for layer, least in zip(report["layers"], (41, 40, 1065)):
            self.assertGreaterEqual(layer["placed"], least, layer)
        self.assert_apart()
        for name in ("countries", "rivers"):
            self.call("ogr2ogr", "-update", "-nln", name, "-nlt", "GEOMETRY", "-t_srs", "EPSG:3035", "-spat", -30, 25, 70, 75, "-segmentize", 0.1, "-makevalid",
                      "out.gpkg", f"/vsigzip/{WORLD}/{name}.geojson.gz")
        self.assertEqual(self.query("SELECT count(*), sum(ST_Within(label_box, geom) = 1) FROM labels JOIN countries USING (name) "
                                    "WHERE placed AND layer = 'countries'"), [[str(report["layers"][0]["placed"])] * 2])
        gaps = self.query("SELECT name, min(ST_Distance(label_box, geom)) / 3000 FROM labels JOIN rivers USING (name) "
                          "WHERE placed AND layer = 'rivers' GROUP BY label_fid")
        self.assertEqual((len(gaps), [gap for gap in gaps if not 0 < float(gap[1]) < 6]), (report["layers"][1]["placed"], []))
        texts = ["".join(text.itertext()) for text in xml.parse("a.svg").iter(f"{SVG}text")]
        self.assertTrue({"Poland", "Loire", "Łódź"} <= set(texts))
        self.assertEqual(self.report("check", EUROPE, "a.sol", "--threads", 1)["placed"], report["placed"])

    def test_other_windows(self):
        for words, expected in ((("--crs", "EPSG:3832", "--extent", "-4e6,-6e6,12e6,6e6"), {"Australia", "Suva", "Apia"}),
                                (("--crs", "EPSG:3995", "--extent", "-4e6,-3e6,4e6,3e6"), {"Greenland", "Lena", "Longyearbyen"}),
                                (("--crs", "EPSG:2056", "--extent", "2470000,1040000,2850000,1325000"), {"Switzerland", "Rhône", "Bern"})):
            self.placard("solve", EUROPE, *words, "--effort", "fast", "-o", "out.gpkg")
            self.assertEqual(expected - {row[0] for row in self.query("SELECT name, 0 FROM labels WHERE placed")}, set())
            self.assert_apart()

    def test_one_input_needs_no_scene_file(self):
        self.placard("solve", WORLD / "countries.geojson.gz", "--placement", "area", "-o", "out.csv", "-o", "out.geojson")
        rows = {row["name"]: row for row in read_rows("out.csv")}
        self.assertEqual([rows[name]["reason"] for name in ("Brazil", "Antarctica", "Malta")], ["", "", "no room in the area"])
        self.assertNotIn("layer", rows["Brazil"])
        brazil, = (feature for feature in json.loads(Path("out.geojson").read_text())["features"] if feature["properties"]["name"] == "Brazil")
        self.assertLess(math.dist(brazil["geometry"]["coordinates"][0][0], (-52, -11)), 8)


class Areas(Scene):
    def test_a_label_is_at_the_centre_of_the_largest_visible_part(self):
        parts = "MULTIPOLYGON(((10 10,90 10,90 90,10 90,10 10)),((400 100,5000 100,5000 300,400 300,400 100)))"
        ring = "POLYGON((100 100,380 100,380 380,100 380,100 100),(110 200,370 200,370 370,110 370,110 200))"
        rows = self.label({"rows": [("Parts", parts), ("Ring", ring)]})
        self.assertLess(math.dist(centre_of(rows[0]), (500, 200)), 3)
        self.assertAlmostEqual(centre_of(rows[1])[1], 150, delta=4)

    def test_an_area_of_even_width_is_labelled_halfway(self):
        row, = self.label({"rows": [("Strip", "POLYGON((0 0,32 0,330 300,300 300,0 0))")]})
        self.assertLess(math.dist(centre_of(row), (165, 150)), 6)

    def test_a_name_is_stacked_turned_or_led_out_to_fit(self):
        shapes = [("Santa Maria del Monte", box(20, 20, 110, 60)), ("Corridor", "POLYGON((200 20,230 20,330 120,300 120,200 20))"),
                  ("Speck", box(400, 200, 410, 210))]
        rows = self.label({"rows": shapes})
        self.assertEqual([(row["stacked_text"], row["angle"], row["reason"]) for row in rows],
                         [("Santa Maria\ndel Monte", "0", ""), ("", "45", ""), ("", "", "no room in the area")])
        self.assertEqual([self.relation(name, "ST_Within", wkt) for name, wkt in shapes[:2]], [["1"], ["1"]])
        rows = self.label({"rows": shapes, "leaders": 40})
        self.assertEqual([bool(row["leader_x"]) for row in rows], [False, False, True])
        self.assertEqual(self.relation("Speck", "ST_Intersects", shapes[2][1]), ["0"])

    def test_an_earlier_label_comes_first_and_moves_aside_where_it_can(self):
        for top, shown in ((400, "1"), (212, "0")):
            self.write("town.csv", "name,x,y\nTown,280,195\n")
            rows = self.label({"rows": [("Country", box(270, 400 - top, 330, top))]}, {"input": "town.csv", "positions": 2, "offset": 0, "symbol-size": 2})
            self.assertEqual([row["placed"] for row in rows], ["1", shown])
        self.assertEqual(rows[1]["blocked_by"], "layer0:1")

    def test_invalid_and_empty_geometries_are_repaired_or_reported(self):
        shapes = [[[[0, 0], [300, 200], [300, 0], [0, 200], [0, 0]]], [], [[[5, 5], [6, 6]]], [[[400, 0], [500, 0], [500, 90], [400, 90]]], [[1, 2]]]
        features = [{"type": "Feature", "properties": {"name": "Area"}, "geometry": {"type": "Polygon", "coordinates": shape}} for shape in shapes]
        rows = self.label({"input": self.write("a.geojson", json.dumps({"type": "FeatureCollection", "features": features}))})
        self.assertEqual([row["placed"] for row in rows], list("10010"))
        self.assertIn("a.geojson:1: this area is not valid", self.notices)
        self.assertIn("a.geojson:2, 5: 2 rows have no coordinates", self.notices)


class Lines(Scene):
    def test_a_label_follows_its_line_upright_whichever_way_that_runs(self):
        arc = [(300 + 70 * math.cos(turn / 20), 150 + 70 * math.sin(turn / 20)) for turn in range(64)]
        for points in (arc, arc[::-1]):
            row, = self.label({"rows": [("Rainbow Crescent", line(points))]}, words=("-o", "out.geojson"))
            corners = json.loads(Path("out.geojson").read_text())["features"][0]["geometry"]["coordinates"][0]
            radii = [math.dist(corner, (300, 150)) for corner in corners]
            self.assertTrue(70 < min(radii) and max(radii) < 86 and abs(float(row["angle"])) < 10 and corners[0][0] < corners[8][0], (radii, row))

    def test_a_line_too_twisted_has_no_label(self):
        coil = [(300 + 9 * math.cos(turn / 4), 200 + 9 * math.sin(turn / 4)) for turn in range(200)]
        self.assertEqual(self.label({"rows": [("Long Coil Road", line(coil))]})[0]["reason"], "no room along the line")

    def test_pieces_are_joined_and_names_repeat_on_request(self):
        pieces = [("High Street", line([(x, 100), (x + 20, 100)][::1 if x % 40 else -1])) for x in range(0, 580, 20)]
        rows = self.label({"rows": [*pieces, ("High Street", line([(0, 350), (100, 350)]))]})
        self.assertEqual([row["reason"] for row in rows], ["", *["joined"] * 28, ""])
        rows = [row for row in self.label({"rows": pieces, "repeat": 140}) if row["placed"] == "1"]
        self.assertEqual(sorted((row["id"], round(centre_of(row)[0] / 145 + 0.5)) for row in rows), [("1", 1), ("1", 2), ("1", 3), ("1", 4)])

    def test_conflicts_follow_the_letters(self):
        rows = self.label({"rows": [(f"Diagonal Avenue {i}", line([(200 + 28 * i, 100), (290 + 28 * i, 190)])) for i in range(5)]})
        self.assertEqual([row["placed"] for row in rows], ["1"] * 5)
        self.assertTrue(overlap(box_of(rows[0]), box_of(rows[1])))
        self.assert_apart()

    def test_bent_text_stays_whole_text(self):
        names = ["نهر النيل", "R<i>&'o\""]
        waves = [line([(x, 100 * (i + 1) + 20 * math.sin(x / 40)) for x in range(200, 400, 5)]) for i in (0, 1)]
        self.label({"rows": list(zip(names, waves)), "halo": 1}, words=("-o", "a.svg", "-o", "a.pdf", "-o", "a.png"))
        self.assertEqual([text.text for text in xml.parse("a.svg").iter(f"{SVG}textPath")], names * 2)
        letters = set("".join(names)) - {" "}  # pdftotext makes its own blanks and line breaks from the gaps
        self.assertEqual(letters - set(self.call("pdftotext", "a.pdf", "-").stdout), set())


class Layers(Scene):
    def test_a_layer_is_an_obstacle_by_its_area_or_its_outline_or_is_avoided(self):
        towns = [("Inside", "POINT(200 200)"), ("Edge", "POINT(290 250)"), ("Cell", "POINT(505 105)")]
        walls = [("", box(100, 100, 300, 300)), ("", box(500, 100, 510, 110)), ("", box(490, 90, 520, 120))]
        for role, expected in (("none", ["NE", "NE", "NE"]), ("area", ["", "", ""]), ("outline", ["NE", "NW", ""]), ("avoid", ["NE", "NW", "NE"])):
            rows = self.label({"rows": walls, "text": None, "obstacle": role}, {"rows": towns})
            self.assertEqual([row["position"] for row in rows], expected, role)

    def test_layers_are_drawn_in_order_with_their_own_looks(self):
        self.label({"rows": [("Land", box(0, 0, 300, 300))], "fill": "#102030", "font": "DejaVu Sans Bold", "font-size": 20, "color": "red"},
                   {"rows": [("", line([(0, 0), (90, 9)]))], "text": None, "stroke": "navy", "stroke-width": 3},
                   {"rows": [("Town", "POINT(400 200)")], "fill": "#405060"}, background="#a0b0c0", words=("-o", "a.svg"))
        picture = xml.parse("a.svg").getroot()
        self.assertEqual([(each.tag[len(SVG):], each.get("fill"), each.get("stroke")) for each in picture][1:],
                         [("rect", "#a0b0c0", None), ("path", "#102030", "none"), ("path", "none", "#000080"), ("circle", "#405060", None),
                          ("text", "#ff0000", None), ("text", "#1f2328", None)])
        self.assertEqual([(text.get("font-size"), text.get("font-weight", picture.get("font-weight"))) for text in picture.iter(f"{SVG}text")],
                         [("20", "700"), ("11", "400")])

    def test_columns_keep_their_values_and_a_package_has_one_style(self):
        self.write("a.csv", "name,x,y,code,layer\nA,50,50,7,top\n")
        self.write("b.csv", "code,name,x,y,more\n007,B,200,50,1.5\n")
        for _ in range(2):
            rows = self.label({"input": "a.csv", "name": "it's <a>"}, {"input": "b.csv"})
        self.assertEqual([[row[key] for key in ("layer", "name", "code", "input_layer", "more")] for row in rows],
                         [["it's <a>", "A", "7", "top", ""], ["b", "B", "007", "", "1.5"]])
        self.assertEqual(self.query("SELECT code, more FROM labels"), [["7", ""], ["007", "1.5"]])
        (style, default), = self.query("SELECT styleQML, useAsDefault FROM layer_styles")
        self.assertEqual(([rule.get("filter") for rule in xml.fromstring(style).iter("rule")][0], default),
                         ("num_points($geometry) = 5 AND layer = 'it''s <a>'", "1"))

    def test_leaders_an_edit_a_proof_and_any_threads(self):
        def layers(*more):
            return ({"rows": [("Country", box(200, 100, 400, 300)), ("River", line([(200, 180), (400, 230)]))]},
                    {"rows": [*((f"Town {i}", f"POINT({280 + 7 * (i % 5)} {190 + 7 * (i // 5)})") for i in range(15)), *more], "leaders": 90})
        rows = self.label(*layers(), words=("--threads", 1, "-o", "before.csv"))
        self.assertEqual({row["placed"] for row in rows}, {"1"})
        self.assert_apart()
        self.assertEqual(self.label(*layers(), words=("--threads", 3)), rows)
        self.assertEqual([box_of(row) for row in self.label(*layers(("Far", "POINT(50 50)")), words=("--start", "before.csv"))[:-1]], list(map(box_of, rows)))
        if not harness.missing("solver"):
            self.assertEqual(self.report("prove", "scene.json", "--time-limit", 2)["bound"], 18)

    def test_the_command_line_overrides_the_top_of_a_scene(self):
        self.scene({"rows": [("Town", "POINT(1 1)")], "repeat": 5}, seed=7, size="300x200")
        self.assertEqual(self.report("solve", "scene.json")["seed"], 7)
        done = self.placard("solve", "scene.json", "--seed", 8, "--size", "90x80", "--json", "-o", "a.svg")
        self.assertEqual((json.loads(done.stdout)["seed"], xml.parse("a.svg").getroot().get("width")), (8, "90"))
        self.assertIn("--repeat does nothing", done.stderr)
        self.assert_refused(["solve", "scene.json", "-o", "layer0.csv"], "the input of a layer", status=2)

    def test_a_mistake_names_its_key_and_line(self):
        self.write("a.csv", "name,x,y\nA,1,1\n")
        for key, part in (('"font_size": 9', '4: "font_size" is not a key of scenes; did you mean "font-size"?'),
                          ('"colour": "red"', 'did you mean "color"?'), ('"padding": "wide"', '4: "padding" is "wide"'),
                          ('"fill": "bleu"', '4: "fill" is "bleu"'), ('"text": "nmae"', '4: "text"'), ('"size": "9x9"', "belongs at the top"),
                          ('"checkpoint": "a"', "belongs on the command line"), ('"obstacle": true', '4: "obstacle" is "true"'),
                          ('"offset": [1, 2]', "takes no list"), ('"input": "b"', "4: this is not valid JSON: duplicate"), ("", "5: this is not valid JSON")):
            self.write("s.json", '{"format": "placard scene", "version": 1,\n"layers": [\n{"input": "a.csv",\n%s\n}]}' % key)
            self.assert_refused(["solve", "s.json"], "s.json:", part)
        for text, part in (('"version": 2, "layers": []', "a later placard"), ('"version": 1,\n"layer": [{}]', 's.json:2: "layer" must be'),
                           ('"version": 1, "layers": [\n{"input": "no.csv"}]', 's.json:2: "input": no.csv'),
                           ('"version": 1,\n"extent": "1,2", "layers": [{"input": "a.csv"}]', 's.json:2: "extent" is "1,2"')):
            self.assert_refused(["solve", self.write("s.json", '{"format": "placard scene", %s}' % text)], part)


if __name__ == "__main__":
    harness.main("text.so", "gis.so", "ogr2ogr", "pdftotext")
