"""Outputs have what the programs that take them need. tests/browser and tests/qgis run those programs."""
import json
import sqlite3
import xml.etree.ElementTree as xml
from contextlib import closing

import faces
import harness
from harness import CASES, Case, box_of, read_rows, read_text

EDGE = 85.0511287798066  # degrees of latitude
ISLE = CASES / "tiles" / "isle.csv"


def query(path, sql):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


class Tiles(Case):
    def numbers(self, name):
        (value,), = query("out.mbtiles", f"SELECT value FROM metadata WHERE name = '{name}'")
        return [float(number) for number in value.split(",")]

    def test_no_tile_is_outside_the_grid(self):
        self.placard("solve", ISLE, "--zoom", "0-1", "-o", "out.mbtiles")
        self.assertEqual(sorted(query("out.mbtiles", "SELECT zoom_level, tile_column, tile_row FROM tiles")), [(0, 0, 0), (1, 0, 0), (1, 1, 0)])
        self.write("corners.csv", "name,lon,lat\nA,-180,90\nB,180,-90\nC,179.999,85.05\nD,-179.999,-60\n")
        self.placard("solve", "corners.csv", "--zoom", "0-6", "-o", "out.mbtiles")
        tiles = query("out.mbtiles", "SELECT zoom_level, tile_column, tile_row FROM tiles")
        self.assertEqual([tile for tile in tiles if not (0 <= tile[1] < 2 ** tile[0] and 0 <= tile[2] < 2 ** tile[0])], [])
        self.assertLessEqual({(6, 0, 63), (6, 0, 0), (6, 63, 63)}, set(tiles))

    def test_no_latitude_is_beyond_the_edge(self):
        self.placard("solve", ISLE, "--zoom", "0-1", "-o", "out.geojson", "-o", "out.gpkg")
        back = self.call("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", "out.gpkg").stdout
        for text in read_text("out.geojson"), back:
            isle, pole = json.loads(text)["features"]
            self.assertEqual((isle["geometry"]["coordinates"], pole["geometry"]["coordinates"], pole["properties"]["lat"]), ([179.9, -17], [0, -85.045], -90))
        self.assertTrue(self.report("check", ISLE, "out.geojson", "--zoom", "0-1")["valid"])

    def test_bounds_are_the_world_if_no_label_is_shown(self):
        self.placard("solve", ISLE, "--zoom", "2-3", "--extent", "10,10,11,11", "-o", "out.mbtiles")
        self.assertEqual(([round(number, 4) for number in self.numbers("bounds")], self.numbers("center")), ([-180, -85.0511, 180, 85.0511], [0, 0, 2]))

    def test_bounds_have_each_point_inside_them(self):
        for longitude, latitude in ((0, 0), (12, 85.04), (-70, -85.04)):
            self.placard("solve", self.write("one.csv", f"name,lon,lat\nA,{longitude},{latitude}\n"), "--zoom", "0-9", "-o", "out.mbtiles")
            west, south, east, north = self.numbers("bounds")
            self.assertTrue(longitude - 1 < west < longitude < east < longitude + 1, (west, east))
            self.assertTrue(-EDGE <= south < latitude < north <= EDGE, (south, north))


class WebWidths(Case):
    """The advances are those of DejaVuSans.ttf, whose em has 2,048 units."""
    A, V, BEH_INITIAL, BEH_FINAL, LAM_ALEF, BET = 1401, 1401, 570, 2011, 1168, 1184
    WORDS = "--font", "DejaVu Sans", "--font-size", 2048

    def widths(self, texts, *words):
        self.write_rows("in.csv", [{"name": text, "lon": 30 * number, "lat": 0} for number, text in enumerate(texts)])
        self.placard("solve", "in.csv", *self.WORDS, *words, "-o", "out.csv")
        return [x1 - x0 for x0, _, x1, _ in map(box_of, read_rows("out.csv"))]

    def test_a_web_map_has_room_for_each_character_alone(self):
        expected = {"AVAV": 2 * (self.A + self.V), "A\nVAV": self.A + 2 * self.V, "بب": self.BEH_INITIAL + self.BEH_FINAL, "لا": self.LAM_ALEF,
                    "בָּ": self.BET + 2 * 2048, "A\u200dV": self.A + self.V}
        for text, width in zip(expected, self.widths(expected, "--zoom", 12)):
            self.assertAlmostEqual(width, expected[text], delta=1, msg=text)

    def test_other_maps_are_kerned(self):
        (width,) = self.widths(["AVAV"], "--fit=false", "--degrees=false")
        self.assertLess(width, 2 * (self.A + self.V) - 300)

    def test_check_takes_kerned_widths_of_an_earlier_release_and_no_others(self):
        folder = harness.ROOT / "tests/stored/release-2"
        words = "check", folder / "places.csv", folder / "6.csv", "--zoom", "4-9", "--priority", "population"
        self.assertIn("measured with kerning", self.placard(*words).stderr)
        self.assert_refused([*words, "--font-size", 12], "another box")


class Faces(Case):
    def test_svg_names_width_weight_and_slant(self):
        self.placard("solve", faces.write_scene(), "-o", "map.svg")
        picture = xml.parse("map.svg").getroot()
        found = {"".join(text.itertext()): [{**picture.attrib, **text.attrib}.get(f"font-{key}", "normal") for key in ("family", "stretch", "weight", "style")]
                 for text in picture.iter("{http://www.w3.org/2000/svg}text")}
        expected = (["'DejaVu Sans Condensed', 'DejaVu Sans', sans-serif", "semi-condensed", "400", "normal"],
                    ["'DejaVu Sans', sans-serif", "normal", "400", "normal"],
                    ["'DejaVu Sans', sans-serif", "normal", "700", "normal"],
                    ["'DejaVu Sans Light', 'DejaVu Sans', sans-serif", "normal", "200", "normal"],
                    ["'DejaVu Serif Condensed', 'DejaVu Serif', sans-serif", "semi-condensed", "700", "italic"])
        self.assertEqual(found, {text: face for number, face in enumerate(expected) for text in faces.texts_of(number)})

    def style(self, *words):
        self.placard("solve", *words, "-o", "labels.gpkg")
        (style,), = query("labels.gpkg", "SELECT styleQML FROM layer_styles")
        return style

    def test_the_style_names_each_face_and_measures_in_no_unit_of_the_project(self):
        style = self.style(faces.write_scene())
        self.assertEqual([each.get("namedStyle") for each in xml.fromstring(style).iter("text-style")][::2], [name for _, name, _ in faces.FACES])
        self.assertNotRegex(style, r"\$(perimeter|length|area)")

    def test_a_package_spells_out_bent_labels_for_qgis(self):
        """In DejaVu Sans, A and V are 1,401 units wide, and kerning takes 131 from each pair."""
        words = faces.write_rivers(["AVAVAVAV", "בית לחם 12", "بيت لحم", "Millhill"])
        self.style(*words)
        kerned, hebrew, arabic, plain = query("labels.gpkg", "SELECT qgis_bent_text, qgis_bent_scale FROM labels")
        self.assertEqual((kerned[0], hebrew[0], arabic[0], plain), (None, "12 " + "בית לחם"[::-1], "\ufee2\ufea4\ufedf \ufe96\ufef4\ufe91", (None, None)))
        self.assertAlmostEqual(kerned[1], 1 - 7 * 131 / (8 * 1401), delta=0.002)
        self.assertTrue(self.report("check", words[0], "labels.gpkg", *words[1:])["valid"])

    def test_a_slant_that_the_family_lacks_is_not_lost_to_a_name(self):
        self.write("in.csv", "name,x,y\nA,1,1\n")
        text = xml.fromstring(self.style("in.csv", "--placement", "auto", "--font", "Noto Sans CJK JP Italic")).find(".//text-style")
        self.assertEqual([text.get(key) for key in ("fontFamily", "namedStyle", "fontWeight", "fontItalic")], ["Noto Sans CJK JP", "", "-1", "1"])


if __name__ == "__main__":
    harness.main("gis.so", "tiles.so", "text.so", "ogr2ogr")
