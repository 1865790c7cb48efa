"""A GeoPackage's style in QGIS, offscreen. `.ci/run qgis` installs what it needs, and keeps the pictures."""
import json
import sqlite3
import xml.etree.ElementTree as xml
from contextlib import closing

import faces
import harness
from harness import BUILD, ROOT, SYSTEM_PYTHON, Case


class Style(Case):
    def view(self, picture, *words):
        """The program fails unless QGIS shows every label."""
        return json.loads(self.call(SYSTEM_PYTHON, ROOT / "bench/qgis_view.py", "labels.gpkg", BUILD / picture, "--json", *words).stdout)

    def assert_in_outlines(self, seen):
        """QGIS's box for a letter is as high as the line, and so passes a bent outline where the ink does not."""
        labels = seen["labels"]
        self.assertGreater(seen["ink"], 0.998)
        self.assertEqual({label["bent"] for label in labels}, {False, True})
        for label in labels:
            self.assertGreater(label["inside"], 0.9, label)
            self.assertAlmostEqual(label["length"], 1, delta=0.04, msg=label)

    def test_labels_have_their_faces_and_lie_in_their_outlines_in_any_units(self):
        self.placard("solve", faces.write_scene(halo=1), "-o", "labels.gpkg")
        expected = {text: name for number, (_, name, _) in enumerate(faces.FACES) for text in faces.texts_of(number)}
        for picture, words in (("qgis-metres.png", ()), ("qgis-kilometres.png", ("--units", "km")), ("qgis-mercator.png", ("--crs", "EPSG:3857"))):
            with self.subTest(picture):
                seen = self.view(picture, *words)
                self.assertEqual({label["text"]: label["face"] for label in seen["labels"]}, expected)
                self.assert_in_outlines(seen)

    def test_bent_labels_that_are_kerned_or_joined_lie_in_their_outlines(self):
        self.placard("solve", *faces.write_rivers(["AVATAVA TAYWAY", "Wye Valley", "نهر النيل الأزرق", "נהר הירדן"]), "-o", "labels.gpkg")
        seen = self.view("qgis-letters.png", "--units", "km")
        self.assertGreater(seen["ink"], 0.995)
        for label in seen["labels"]:
            self.assertTrue(label["bent"])
            self.assertAlmostEqual(label["length"], 1, delta=0.04, msg=label)

    def test_a_map_whose_system_has_no_code_keeps_its_sizes_and_angles(self):
        self.write("in.csv", 'name,WKT\nUphill Road,"LINESTRING (0 0, 8 6)"\nDownhill Road,"LINESTRING (10 6, 18 0)"\n')
        for degrees in "--degrees", "--degrees=false":
            with self.subTest(degrees):
                self.placard("solve", "in.csv", degrees, "--placement", "line", "--size", "600x300", "--font-size", 20, "-o", "labels.gpkg")
                seen = self.view("qgis-no-code.png")
                self.assertGreater(seen["ink"], 0.998)
                self.assertEqual([round(label["length"], 1) for label in seen["labels"]], [1, 1])

    def test_text_that_was_not_measured_fits_its_box(self):
        self.write("in.csv", "name,x,y\nAlpha,10,10\nA much longer name,100,60\n1234,50,30\n")
        self.placard("solve", "in.csv", "--placement", "auto", "--size", "300x200", "--label-size", "60x14", "-o", "labels.gpkg")
        seen = self.view("qgis-unmeasured.png")
        self.assertGreater(seen["ink"], 0.998)
        self.assertGreater(min(label["length"] for label in seen["labels"]), 0.4)

    def test_qt_6_finds_each_face(self):
        self.placard("solve", faces.write_scene(), "-o", "labels.gpkg")
        with closing(sqlite3.connect("labels.gpkg")) as package:
            (style,), = package.execute("SELECT styleQML FROM layer_styles")
        styles = [each.attrib for each in xml.fromstring(style).iter("text-style")]
        found = json.loads(self.call(SYSTEM_PYTHON, ROOT / "tests/qgis/qt6_faces.py", input=json.dumps(styles)).stdout)
        self.assertEqual(found, [name for _, name, _ in faces.FACES for _rule in ("straight", "bent")])


if __name__ == "__main__":
    harness.main("gis.so", "text.so")
