"""GIS formats in and out, and obstacles."""
import gzip
import json
from pathlib import Path

import harness
from harness import PLACES, overlap, read_rows
from test_maps import MapCase, scatter, shown

OPTIONS = ("--label-size", "60x12", "--priority", "population", "--effort", "fast")


def collection(*geometries, properties=None):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties[i] if properties else {}, "geometry": geometry and {"type": geometry[0], "coordinates": geometry[1]}}
        for i, geometry in enumerate(geometries)]})


def features(path):
    return json.loads(Path(path).read_text())["features"]


def square(low, high):
    return [[low, low], [high, low], [high, high], [low, high], [low, low]]


class Layers(MapCase):
    def convert(self, name, *words):
        self.call("ogr2ogr", name, PLACES, "-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-oo", "AUTODETECT_TYPE=YES",
                  *(words if "-t_srs" in words else ("-a_srs", "EPSG:4326", *words)))
        return name

    def test_each_format_gives_the_map_that_the_csv_does(self):
        expected = [(row["name"], row["position"], row["x0"]) for row in self.label(PLACES, *OPTIONS)]
        self.convert("a.geojson")
        for name in ("a.geojson", self.write("a.geojson.gz", gzip.compress(Path("a.geojson").read_bytes())), self.convert("a.gpkg"),
                     self.convert("a.shp", "-lco", "ENCODING=UTF-8")):
            with self.subTest(name):
                self.assertEqual([(row["name"], row["position"], row["x0"]) for row in self.label(name, *OPTIONS)], expected)

    def test_outputs_are_in_the_inputs_system_with_its_attributes(self):
        self.convert("swiss.gpkg", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:2056")
        for source, words, system, size in ((PLACES, [], "WGS 84", 0.2), (PLACES, ["--crs", "EPSG:3857"], "WGS 84", 0.2), ("swiss.gpkg", [], "LV95", 15000)):
            rows = self.label(source, *OPTIONS, *words, "-o", "out.gpkg", "-o", "out.geojson")
            for name in ("out.gpkg", "out.geojson"):
                summary = self.call("ogrinfo", "-so", "-al", name)
                self.assertEqual(summary.stderr, "")
                for part in ("Feature Count: 1415", system, "population: Integer", "name: String"):
                    self.assertIn(part, summary.stdout)
            for row, feature in zip(rows, features("out.geojson")):
                self.assertEqual((feature["properties"]["name"], feature["geometry"] is not None), (row["name"], row["placed"] == "1"))
                if row["position"] == "NE":  # the lower left corner is the point itself
                    corners = feature["geometry"]["coordinates"][0]
                    self.assertAlmostEqual(corners[0][0], float(row.get("point_x", row["lon"])), delta=size / 1000)
                    self.assertAlmostEqual(corners[0][1], float(row.get("point_y", row["lat"])), delta=size / 1000)
                    self.assertTrue(size / 2 < corners[1][0] - corners[0][0] < size * 2)
            self.assertEqual(self.label(source, *OPTIONS, *words, "--start", "out.gpkg", "--seed", 5), rows)

    def test_odd_features_are_labelled_or_reported(self):
        names = [{"name": name, "code": "007", "size": 1234.56789} for name in ("=a", 'b"<', "c", None)]
        self.write("a.geojson", collection(("MultiPoint", [[8, 47, 400]]), ("Polygon", [square(9, 10)]), None, ("Point", [7, 46]), properties=names))
        rows = self.label("a.geojson", "--label-size", "9x9", "-o", "out.geojson")
        self.assertEqual([row["reason"] for row in rows], ["", "", "no coordinates", "no text"])
        self.assertIn("1 features are not points", self.notices)
        self.assertEqual([{key: feature["properties"][key] for key in names[0]} for feature in features("out.geojson")], names)

    def test_bad_layers_are_refused(self):
        self.assert_refused(["solve", self.write("a.geojson", collection(("Point", [8, 47]))[:-9])], "a.geojson:1: this is not valid JSON")
        self.assert_refused(["solve", self.write("a.geojson", collection(("Point", [47, 108])))], "a.geojson:1: this feature lies at 47, 108")
        self.assert_refused(["solve", PLACES, "--crs", "EPSG:1"], "not a known coordinate system", status=2)
        self.convert("two.gpkg", "-nln", "towns")
        self.convert("two.gpkg", "-nln", "more", "-update")
        self.assert_refused(["solve", "two.gpkg", "--layer", "less"], "its layers are: towns, more")
        self.assertEqual(len(self.label("two.gpkg", *OPTIONS, "--layer", "more")), 1415)


class Obstacles(MapCase):
    def test_labels_keep_off_points_lines_and_polygons_but_may_use_a_hole(self):
        self.write("o.geojson", collection(("Polygon", [square(50, 300), square(100, 250)]), ("LineString", [[320, 0], [720, 400]]), ("Point", [600, 50])))
        self.write("o.csv", "x0,y0,x1,y1\n0,330,200,400\n")
        rows = self.label(scatter(700, 700, 400), "--obstacles", "o.geojson", "--obstacles", "o.csv", "-o", "map.svg")
        in_hole = [box for box in shown(rows).values() if min(box) >= 100 and max(box) <= 250]
        self.assertGreater(len(in_hole), 10)
        for box in shown(rows).values():
            self.assertTrue(box in in_hole or not overlap(box, (50, 50, 300, 300)), box)
            self.assertFalse(overlap(box, (600, 50, 600, 50)) or overlap(box, (0, 330, 200, 400)), box)
            self.assertFalse(overlap(box, (320, 0, 720, 400)) and box[0] - box[3] < 320 < box[2] - box[1], box)
        self.assertEqual({row["reason"] for row in rows if 60 < float(row["x"]) < 90 and 60 < float(row["y"]) < 290}, {"obstacle"})

    def test_obstacles_in_another_system_are_projected(self):
        self.write("west.geojson", collection(("Polygon", [[[5, 45], [7.5, 45], [7.5, 48], [5, 48], [5, 45]]])))
        self.call("ogr2ogr", "-t_srs", "EPSG:2056", "-segmentize", 0.1, "west.shp", "west.geojson")
        for name in ("west.geojson", "west.shp"):
            self.label(PLACES, *OPTIONS, "--obstacles", name)
            rows = read_rows("out.csv")
            self.assertEqual({row["reason"] for row in rows if float(row["lon"]) < 7.49}, {"obstacle"})
            self.assertNotIn("obstacle", {row["reason"] for row in rows if float(row["lon"]) > 7.51})


if __name__ == "__main__":
    harness.main("gis.so", "ogr2ogr")
