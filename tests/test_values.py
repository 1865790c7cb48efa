"""Awkward values go through each pair of input and output formats, and come out as they went in."""
import csv
import json
import random
import sqlite3
from pathlib import Path

import harness
from harness import CASES, Case, read_rows

TEXTS = ("08:15", "2024-03-01", "2024-03-01T10:00:00+02:00", "007", "1.10", "1e5", "[1]", '{"a":1}', "true", "null", "NA", 'a "b", c;d', "two\nlines",
         "Zürich", "東京", "שלום", "back\\slash", "9007199254740993", "<b>&amp;", "'quoted")


def table(seed):
    """Some columns hold one kind of text, which invites a reader to convert it, and one holds any."""
    rng = random.Random(seed)
    return [{"name": rng.choice(TEXTS), **{f"c{i}": text for i, text in enumerate(TEXTS)}, "whole": rng.randrange(-10**9, 10**9),
             "real": rng.randrange(1, 10**6, 2) / 64, "lon": 8.125 + row / 4, "lat": 47.125 + row / 4} for row in range(6)]


class RoundTrips(Case):
    def inputs(self, rows):
        features = [{"type": "Feature", "properties": row, "geometry": {"type": "Point", "coordinates": [row["lon"], row["lat"]]}} for row in rows]
        for encoding in ("utf-8", "utf-16"):
            with open(f"{encoding}.csv", "w", newline="", encoding=encoding) as file:
                csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
            yield f"{encoding}.csv"
            yield self.write(f"{encoding}.geojson", json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode(encoding))
        yield self.write("a.geojsonl", "\n".join(map(json.dumps, features)))
        elements = [{"id": i, "lon": row["lon"], "lat": row["lat"], "tags": row} for i, row in enumerate(rows)]
        yield self.write("overpass.json", json.dumps({"elements": elements}))
        for name, words in (("a.gpkg", ()), ("a.fgb", ("-lco", "SPATIAL_INDEX=NO")), ("a.shp", ("-lco", "ENCODING=UTF-8")), ("a.xlsx", ()), ("a.ods", ()),
                            ("a.shp.zip", ("-lco", "ENCODING=UTF-8"))):
            self.call("ogr2ogr", name, "utf-8.geojson", "-oo", "DATE_AS_STRING=YES", *words)
            yield name

    def test_no_value_changes(self):
        rows = table(1)
        for name in self.inputs(rows):
            with self.subTest(name):
                self.placard("solve", name, "--label-size", "9x9", "-o", "out.csv", "-o", "out.geojson", "-o", "out.gpkg")
                with sqlite3.connect("out.gpkg") as package:
                    package.row_factory = sqlite3.Row
                    stored = package.execute("select * from labels order by label_fid").fetchall()
                written = [feature["properties"] for feature in json.loads(Path("out.geojson").read_text())["features"]]
                for given, *outputs in zip(rows, read_rows("out.csv"), written, stored):
                    for output in outputs:
                        # A table has no types, so what reads as a number there may become one.
                        self.assertEqual({key: str(output[key]) for key in given}, {key: str(value) for key, value in given.items()})
                    if not name.endswith(".csv"):
                        self.assertEqual([{key: output[key] for key in given} for output in outputs[1:]], [given] * 2)

    def test_formats_with_only_a_name_keep_that(self):
        names = [text for text in TEXTS if "\n" not in text]
        escaped = [name.replace("&", "&amp;").replace("<", "&lt;") for name in names]
        self.write("a.gpx", '<gpx version="1.1">' + "".join(f'<wpt lat="{i}" lon="8"><name>{name}</name></wpt>' for i, name in enumerate(escaped)) + "</gpx>")
        self.write("a.kml", '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>' + "".join(
            f"<Folder><name>{i}</name><Placemark><name>{name}</name><Point><coordinates>8,{i}</coordinates></Point></Placemark></Folder>"
            for i, name in enumerate(escaped)) + "</Document></kml>")
        for path, key in (("a.gpx", "name"), ("a.kml", "Name")):
            self.placard("solve", path, "--label-size", "9x9", "-o", "out.csv", "-o", "out.geojson", "-o", "out.gpkg")
            self.assertEqual([row[key] for row in read_rows("out.csv")], names)
            self.assertEqual([feature["properties"][key] for feature in json.loads(Path("out.geojson").read_text())["features"]], names)
            self.assertEqual([name for name, in sqlite3.connect("out.gpkg").execute(f"select {key} from labels")], names)

    def test_the_extended_data_of_kml_survives_in_any_encoding(self):
        text = (CASES / "formats" / "data.kml").read_text()
        keys = ("Name", "Description", "reason", "beds", "height", "zip", "built", "note", "timestamp", "hut:keeper")
        expected = [("Nowhere", "", "no coordinates", None, None, None, None, "has no place", None, None),
                    ("Lower", "3;4", None, 12, None, None, "1990", "a < b, Zürich", None, "Rémy"),
                    ("Hörnli & Co", "<b>7;</b> open in summer", None, 130, 3260.5, "0392", "about 1880", None, "2024-03-01", None)]
        for content, words in ((text, []), (text.replace("UTF-8", "UTF-16").encode("utf-16"), []), (text.encode("cp850"), ["--encoding", "CP850"]),
                               (text.replace("UTF-8", "windows-1250").encode("cp1250"), []), (text.replace("UTF-8", "utf-16"), [])):
            self.placard("solve", self.write("a.kml", content), *words, "--label-size", "9x9", "--priority", "beds", "-o", "out.geojson")
            features = json.loads(Path("out.geojson").read_text())["features"]
            self.assertCountEqual([tuple(feature["properties"][key] for key in keys) for feature in features], expected)
        with_entity = text.replace("<kml ", '<!DOCTYPE kml [<!ENTITY e "x">]><kml ')
        self.assertIn("its ExtendedData is left out", self.placard("solve", self.write("a.kml", with_entity), "--label-size", "9x9").stderr)

    def test_huge_numbers_pythons_nan_and_a_second_id(self):
        given = [{"id": 2**64 - 1, "name": 'NaN \\" 99999999999999999999', "mass": float("nan")}, {"id": -2**63, "name": "b", "mass": float("-inf")}]
        self.write("a.geojson", json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "id": f"f{i}", "properties": row, "geometry": {"type": "Point", "coordinates": [i, i]}} for i, row in enumerate(given)]}))
        self.assertIn("a.geojson:1: NaN is read as no value", self.placard("solve", "a.geojson", "--label-size", "9x9", "-o", "out.csv").stderr)
        self.assertEqual([[row[key] for key in ("id", "name", "mass", "feature_id")] for row in read_rows("out.csv")],
                         [[str(2**64 - 1), given[0]["name"], "", "f0"], [str(-2**63), "b", "'-Infinity", "f1"]])

    def test_typed_dates_nulls_and_blanks_survive(self):
        given = [{"name": " a ", "day": "2024-03-01", "at": "2024-03-01T10:00:00.250Z", "flag": True, "mixed": 1, "gap": ""},
                 {"name": "b", "day": None, "at": "1999-12-31T23:59:59Z", "flag": False, "mixed": "1", "gap": None}]
        self.write("a.geojson", json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": row, "geometry": {"type": "Point", "coordinates": [i, i]}} for i, row in enumerate(given)]}))
        self.call("ogr2ogr", "a.gpkg", "a.geojson")
        self.placard("solve", "a.gpkg", "--label-size", "9x9", "-o", "b.gpkg")
        for path, keys in (("a.geojson", given[0]), ("b.gpkg", ("name", "day", "at", "flag", "gap"))):
            self.placard("solve", path, "--label-size", "9x9", "-o", "out.geojson", "-o", "out.csv")
            self.assertEqual([[feature["properties"][key] for key in keys] for feature in json.loads(Path("out.geojson").read_text())["features"]],
                             [[row[key] for key in keys] for row in given])
            self.assertEqual(read_rows("out.csv")[0]["name"], " a ")


if __name__ == "__main__":
    harness.main("gis.so", "documents.so", "ogr2ogr")
