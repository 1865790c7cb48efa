"""Obstacles on maps all over the globe, against a check that stays in longitude and latitude and never projects."""
import gzip
import json
import math
import random

import harness
from harness import ROOT, Case, read_rows

WORLD = ROOT / "examples" / "world"
VIEWS = (((10, 50), 20, ()), ((-85, 45), 9, ()), ((179, 64), 14, ()), ((-178, -20), 45, ()), ((0, 90), 35, ()), ((30, -90), 32, ()), ((33, -3), 7, ()),
         ((-4, 40), 40, ()), ((160, 0), 100, ()), ((0, 0), 180, ()), ((15, 52), 18, ("--crs", "EPSG:3035")), ((0, -90), 30, ("--crs", "EPSG:3031")),
         ((150, 0), 170, ("--crs", "+proj=robin +lon_0=150")), ((9, 60), 10, ("--crs", "EPSG:32632")))


def polygons(name):
    found = []
    for feature in json.loads(gzip.decompress((WORLD / name).read_bytes()))["features"]:
        geometry = feature["geometry"]
        for rings in [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]:
            xs, ys = zip(*rings[0])
            found.append((min(xs), min(ys), max(xs), max(ys), [side for ring in rings for side in zip(ring, ring[1:])]))
    return found


def is_inside(shapes, x, y):
    return any(sum((a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in sides) % 2
               for x0, y0, x1, y1, sides in shapes if x0 <= x <= x1 and y0 <= y <= y1)


def scatter(rng, centre, radius, count):
    """Evenly over a cap of the sphere."""
    lon, lat = map(math.radians, centre)
    for _ in range(count):
        arc, bearing = math.acos(rng.uniform(math.cos(math.radians(radius)), 1)), rng.uniform(0, 2 * math.pi)
        y = math.asin(math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * math.cos(bearing))
        x = lon + math.atan2(math.sin(bearing) * math.sin(arc), math.cos(lat) * math.cos(arc) - math.sin(lat) * math.sin(arc) * math.cos(bearing))
        yield round(math.remainder(math.degrees(x), 360), 4), round(math.degrees(y), 4)


class Globe(Case):
    def test_an_obstacle_hides_just_the_labels_that_lie_in_it(self):
        """Labels are a millionth of the frame, so each is where its point is."""
        rng, hidden = random.Random(1), {}
        for name in ("lakes.geojson.gz", "countries.geojson.gz"):
            shapes = polygons(name)
            for centre, radius, words in VIEWS:
                with self.subTest(name=name, centre=centre, words=words):
                    points = list(scatter(rng, centre, radius, 1200 if name.startswith("lakes") else 120))
                    self.write_rows("a.csv", [{"lon": lon, "lat": lat} for lon, lat in points])
                    self.placard("solve", "a.csv", "--label-size", "0.001x0.001", "--obstacles", WORLD / name, *words, "-o", "out.csv")
                    found = [row["reason"] == "obstacle" for row in read_rows("out.csv")]
                    self.assertEqual([point for point, covered in zip(points, found) if covered != is_inside(shapes, *point)], [])
                    hidden[name] = hidden.get(name, 0) + sum(found)
        self.assertGreater(min(hidden.values()), 100)


if __name__ == "__main__":
    harness.main("gis.so")
