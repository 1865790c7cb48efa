"""--zoom: labels for every level of a web map."""
import json
import random
import sqlite3
from contextlib import closing

import harness
from harness import ROOT, Case, box_of, read_rows, read_text
from web_maps import SIDES, find_overlaps, find_wronged, shown_at

WORLD = ROOT / "examples" / "world" / "places.geojson.gz"
ANCHORS = {"NE": "bottom-left", "NW": "bottom-right", "SE": "top-left", "SW": "top-right", "E": "left", "W": "right", "N": "bottom", "S": "top"}


def clusters(count, seed):
    """Some lie on the date line, and some points share a spot, a meridian or a parallel."""
    rng = random.Random(seed)
    centres = [(rng.choice([180, rng.uniform(-180, 180)]), rng.uniform(-60, 60), 10 ** rng.uniform(-1, 1.2)) for _ in range(8)]
    return [{"lon": round((rng.gauss(x, spread) + 180) % 360 - 180, digits), "lat": round(max(-89, min(89, rng.gauss(y, spread))), digits),
             "width": rng.randrange(12, 90), "height": rng.choice([9, 13]), "rank": rng.randrange(count // 4)}
            for (x, y, spread), digits in ((rng.choice(centres), rng.choice([0, 1, 5, 5])) for _ in range(count))]


class Zoom(Case):
    def solve(self, rows, *words):
        report = self.report("solve", self.write_rows("in.csv", rows), "-o", "out.csv", *words)
        return report, read_rows("out.csv")

    def assert_clear(self, rows, last, steps=2, **spacing):
        for step in range(steps * (last + 2)):
            self.assertEqual(find_overlaps(rows, step / steps, **spacing), [], f"at zoom {step / steps}")

    def test_the_places_of_the_world(self):
        places = [{**feature["properties"], **dict(zip(("lon", "lat"), feature["geometry"]["coordinates"]))}
                  for feature in json.loads(read_text(WORLD))["features"]]
        report, rows = self.solve([{**row, "width": 6 * len(row["name"]), "height": 13} for row in places], "--zoom", "0-5", "--priority", "population")
        self.assertEqual(report["levels"], [{"zoom": zoom, "placed": len(shown_at(rows, zoom))} for zoom in range(6)])
        self.assertEqual(report["value"], sum(level["placed"] for level in report["levels"]))
        self.assertGreaterEqual(report["value"], 16100)
        self.assert_clear(rows, 5)
        self.assertEqual([wronged for zoom in range(6) for wronged in find_wronged(rows, zoom, "population")], [])

    def test_labels_that_stand_off_their_points_never_meet_between_levels(self):
        for seed, (offset, padding, symbol) in enumerate([(0, 0, 0), (25, 0, 0), (6, 3, 0), (3, 2, 4), (40, 1, 10)]):
            with self.subTest(seed):
                _, rows = self.solve(clusters(300, seed), "--zoom", "1-7", "--offset", offset, "--padding", padding, "--symbol-size", symbol,
                                     "--weight" if seed % 2 else "--priority", "rank")
                self.assertGreater(len(shown_at(rows, 7)), 150)
                self.assert_clear(rows, 9, steps=6, padding=padding, symbol=symbol)
                for row in shown_at(rows, 7):
                    x0, y0, x1, y1 = box_of(row)
                    self.assertEqual(((x0 >= 0) - (x1 <= 0), (y0 >= 0) - (y1 <= 0)), SIDES[row["position"]])
                    self.assertEqual(row["anchor"], ANCHORS[row["position"]])

    def test_a_map_of_many_districts_is_strict_and_the_same_on_any_threads(self):
        words = "--zoom", "2-8", "--priority", "rank", "--effort", "fast"
        _, rows = self.solve(clusters(18000, 7), *words, "--threads", 1)
        self.placard("solve", "in.csv", *words, "--threads", 3, "--kernels", "scalar", "-o", "other.csv")
        self.assert_same_bytes("out.csv", "other.csv")
        self.assert_clear(rows, 7, steps=1)
        self.assertEqual(find_wronged(rows, 3, "rank") + find_wronged(rows, 7, "rank"), [])

    def test_a_crowd_that_no_level_can_part_is_strict(self):
        rng = random.Random(5)
        crowd = [{"lon": rng.random() / 50, "lat": rng.random() / 50, "width": rng.randrange(20, 90), "height": 13, "rank": rng.random()} for _ in range(5000)]
        _, rows = self.solve(crowd, "--zoom", "9-12", "--priority", "rank")
        self.assert_clear(rows, 12)
        self.assertEqual([wronged for zoom in range(9, 13) for wronged in find_wronged(rows, zoom, "rank")], [])

    def test_without_time_the_greedy_placement_is_whole_and_strict(self):
        report, rows = self.solve(clusters(500, 4), "--zoom", "0-6", "--priority", "rank", "--time-limit", 0)
        self.assertEqual((report["ending"], [wronged for zoom in range(7) for wronged in find_wronged(rows, zoom, "rank")]), ("time-limit", []))

    def test_a_position_is_chosen_for_the_later_levels(self):
        """The first label's preferred box would cover the second point until level 2."""
        rows = [{"lon": 0, "lat": 0, "width": 100, "height": 40, "rank": 2}, {"lon": 25, "lat": 8, "width": 9, "height": 5, "rank": 1}]
        for effort in ("fast", "normal"):
            self.assertEqual(self.solve(rows, "--zoom", "0-3", "--priority", "rank", "--effort", effort)[0]["value"], 8)

    def test_weights_requirements_and_pins(self):
        spot = [{"lon": 0, "lat": 0, "width": 30, "height": 9, "worth": i, "must": int(i == 0), "pin": "SW" * (i == 1)} for i in range(8)]
        report, rows = self.solve(spot, "--zoom", "3-4", "--weight", "worth", "--require", "must", "--pin", "pin")
        self.assertEqual([row["minzoom"] for row in rows], ["3", "3", "", "", "", "", "3", "3"])
        self.assertEqual((report["value"], rows[1]["position"], rows[2]["blocked_by"]), (28, "SW", "1|2|7|8"))

    def test_a_required_label_that_comes_late_is_reported_and_no_other_delays_it(self):
        rows = [{**row, "pin": "NE" * (i < 60)} for i, row in enumerate(clusters(600, 3))]
        alone, _ = self.solve(rows[:60], "--zoom", "0-8", "--pin", "pin")
        report, placed = self.solve(rows, "--zoom", "0-8", "--pin", "pin")
        self.assertGreaterEqual(sum(len(shown_at(placed[:60], zoom)) for zoom in range(9)), alone["value"] - 2)
        self.assertEqual(report["unmet"], 60 - len(shown_at(placed[:60], 0)))
        self.assertIn("has no room before level", self.placard("solve", "in.csv", "--zoom", "0-8", "--pin", "pin").stderr)

    def test_a_label_waits_until_the_world_is_wider_than_it(self):
        _, rows = self.solve([{"lon": 0, "lat": lat, "width": width, "height": 9} for lat, width in ((0, 1500), (40, 1e20), (90, 30))], "--zoom", "0-3")
        self.assertEqual([row["minzoom"] for row in rows], ["2", "", "0"])

    def test_check_finds_an_overlap_and_a_damaged_row(self):
        report, rows = self.solve(clusters(200, 1), "--zoom", "0-6", "-o", "out.geojson", "-o", "out.gpkg")
        for name in ("out.csv", "out.geojson", "out.gpkg"):
            checked = self.report("check", "in.csv", name, "--zoom", "0-6")
            self.assertEqual((checked["valid"], checked["value"]), (True, report["value"]))
        late = next(i for i, row in enumerate(rows) if row["minzoom"] == "5")
        for change, words in ((dict(minzoom=4), "overlaps another"), (dict(minzoom=7), "not a level"), (dict(anchor="center"), "not the anchor"),
                              (dict(x1=999), "another box"), (dict(id="x"), "another id"), (dict(minzoom=4.5), "not a level")):
            self.write_rows("bad.csv", [*rows[:late], {**rows[late], **change}, *rows[late + 1:]])
            self.assert_refused(("check", "in.csv", "bad.csv", "--zoom", "0-6", "--quiet"), "bad.csv:", words)
        self.assert_refused(("check", "in.csv", self.write_rows("bad.csv", rows[:5]), "--zoom", "0-6"), "5 rows for the 200 points")

    def test_what_needs_one_page_is_refused(self):
        self.write_rows("in.csv", clusters(20, 1))
        for words, part in ((("--leaders", 9), "--leaders"), (("--positions", 16), "--positions"), (("-o", "a.sol"), "no levels"),
                            (("--zoom", "5-2"), "FIRST-LAST"), (("--zoom", "0-23"), "0 to 22"),
                            (("--degrees=false",), "on the globe"), (("--crs", "EPSG:2056"), "Web Mercator")):
            self.assert_refused(("solve", "in.csv", "--zoom", "0-3", *words), part, status=2)
        self.assert_refused(("solve", "in.csv", "-o", "a.mbtiles"), "--zoom", status=2)
        self.assertIn("--algorithm does nothing with --zoom", self.placard("solve", "in.csv", "--zoom", "0-3", "--algorithm", "tabu").stderr)


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.names = ["<b>&amp;</b>", "007", 'say "hi"', "Zürich", "東京", "=1+1", *(f"town {i}" for i in range(194))]
        self.write_rows("in.csv", [{"name": name, "lon": row["lon"], "lat": row["lat"], "rank": -i}
                                   for i, (name, row) in enumerate(zip(self.names, clusters(200, 2)))])

    def solve(self, *words):
        self.placard("solve", "in.csv", "--zoom", "1-5", "--priority", "rank", "-o", "out.csv", *words)
        return read_rows("out.csv")

    def test_layers_have_points_and_the_member_of_tippecanoe(self):
        rows = self.solve("-o", "out.geojson", "-o", "out.gpkg")
        features = json.loads(read_text("out.geojson"))["features"]
        self.assertEqual([(feature["geometry"], feature.get("tippecanoe")) for feature in features],
                         [({"type": "Point", "coordinates": [float(row["lon"]), float(row["lat"])]}, {"minzoom": int(row["minzoom"])}) if row["minzoom"]
                          else (None, None) for row in rows])
        self.call("ogr2ogr", "-f", "GeoJSON", "back.geojson", "out.gpkg")
        back = json.loads(read_text("back.geojson"))["features"]
        self.assertEqual([(each["properties"], each["geometry"]) for each in back], [(each["properties"], each["geometry"]) for each in features])

    def test_each_level_of_the_tiles_has_its_labels(self):
        rows = self.solve("-o", "out.mbtiles", "-o", "again.mbtiles")
        self.assert_same_bytes("out.mbtiles", "again.mbtiles")
        with closing(sqlite3.connect("out.mbtiles")) as tiles:
            metadata = dict(tiles.execute("select name, value from metadata"))
        self.assertEqual([metadata[key] for key in ("name", "format", "minzoom", "maxzoom")], ["labels", "pbf", "1", "5"])
        (layer,) = json.loads(metadata["json"])["vector_layers"]
        self.assertEqual((layer["id"], layer["minzoom"], layer["maxzoom"], layer["fields"]["name"]), ("labels", 1, 5, "String"))
        for zoom in (1, 3, 5):
            level = self.call("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", "out.mbtiles", "-oo", f"ZOOM_LEVEL={zoom}", "-oo", "CLIP=NO")
            features = json.loads(level.stdout)["features"]
            self.assertEqual({(each["properties"]["name"], each["properties"]["anchor"]) for each in features},
                             {(self.names[int(row["id"]) - 1], row["anchor"]) for row in shown_at(rows, zoom)})

    def test_a_picture_shows_one_level(self):
        for level in (1, 3.5):
            rows = self.solve("--level", level, "-o", "out.svg")
            self.assertEqual(read_text("out.svg").count("<text"), len(shown_at(rows, level)))

    def test_projected_points_come_out_in_degrees(self):
        self.placard("solve", self.write("in.csv", "name,x,y\nBern,2600000,1200000\n"), "--crs", "EPSG:2056", "--zoom", "4", "-o", "out.geojson")
        self.assertEqual([round(number, 2) for number in json.loads(read_text("out.geojson"))["features"][0]["geometry"]["coordinates"]], [7.44, 46.95])


if __name__ == "__main__":
    harness.main("gis.so", "tiles.so", "text.so", "ogr2ogr")
