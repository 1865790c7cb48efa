"""The kinds of input of test_pairs.py. Each is small, and has a crowd in which labels must be hidden."""
import csv
import json
import random
from dataclasses import dataclass
from pathlib import Path

from harness import overlap

LARGE_CROWD = 22  # more than the engine searches exhaustively, so that it anneals
SMALL_CROWD = 7  # which it does search exhaustively, so that more effort costs no time
NAMES = ("Aarau", "Bad Ragaz Dorf", "Chur", "La Tour de Peilz", "Emmen", "Chur", "Sankt Gallen")
COLORS = ("navy", "#c03020")


@dataclass(frozen=True)
class Input:
    name: str
    path: str
    obstacles: str
    extent: str  # it leaves out the last place
    rows: list  # of its points, of which the first two are the ends of the obstacle


def write_table(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return str(path)


def make_places(rng, count):
    """On a page of 1600 by 1000: the obstacle's ends, the crowd, and places that span the page."""
    crowd = rng.sample([(x, y) for x in range(295, 295 + 3 * count) for y in range(195, 195 + 2 * count)], count)
    return [(270, 170), (345, 215), *crowd, (30, 30), (1400, 900), (1570, 970)]


def make_columns(rng, number):
    """A column has the name of the option that reads it. An option that has none gets `number`."""
    return {"id": f"p{number}", "code": f"c{number}", "alias": NAMES[(number + 3) % len(NAMES)] + " Ost",
            "number": rng.randrange(4, 14), "weight": rng.randrange(1, 40) / 4, "priority": rng.randrange(4),
            "require": int(number in (3, 8)), "pin": {5: "2", 7: "1"}.get(number, ""), "paint": rng.choice(COLORS)}


def to_degrees(x, y):
    return round(7 + x / 1100, 6), round(46 + y / 1600, 6)


def to_page(x, y):
    return x, y


def spell(locate, places):
    return ",".join("{} {}".format(*locate(x, y)) for x, y in places)


def rectangle(locate, x0, y0, x1, y1):
    return f"POLYGON(({spell(locate, [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])}))"


def line(locate, places):
    return f"LINESTRING({spell(locate, places)})"


def corner_boxes(row):
    x, y, width, height = row["x"], row["y"], row["width"], row["height"]
    return [(x0, y0, x0 + width, y0 + height) for y0 in (y, y - height) for x0 in (x, x - width)]


def write_boxes(path, rows):
    boxes = []
    for row in rows:
        columns = {key: value for key, value in row.items() if key not in ("x", "y", "width", "height")}
        boxes += [{**columns, **dict(zip(("x0", "y0", "x1", "y1"), box))} for box in corner_boxes(row)]
    return write_table(path, boxes)


def write_graph(path, rows):
    boxes = [box for row in rows for box in corner_boxes(row)]
    lines = [f"{len(rows)} 4"]
    for i, box in enumerate(boxes):
        others = [j + 1 for j, other in enumerate(boxes) if j != i and (j // 4 == i // 4 or overlap(box, other))]
        lines.append(" ".join(map(str, [len(others), *others])))
    path.write_text("\n".join(lines) + "\n")
    return str(path)


def write_layer(path, rows):
    features = [{"type": "Feature", "properties": row, "geometry": {"type": "Point", "coordinates": [row["lon"], row["lat"]]}} for row in rows]
    path.write_text(json.dumps({"type": "FeatureCollection", "name": "towns", "features": features}))
    return str(path)


def write_scene(path, rng, towns, locate):
    """An area and a line run through the crowd. Another area is so narrow that its name must turn."""
    areas = {"Upper Lake Land": (240, 150, 370, 250), "Long Valley": (400, 100, 425, 260), "Islet": (200, 100, 206, 105)}
    areas = {name: rectangle(locate, *sides) for name, sides in areas.items()}
    lines = {"Aare": [(100, 160), (200, 190), (300, 200), (400, 185), (520, 150)], "Reuss": [(290, 60), (315, 200), (300, 330)]}
    lines = {name: line(locate, places) for name, places in lines.items()}
    layers = []
    for layer, shapes in (("areas", areas), ("lines", lines)):
        rows = [{**make_columns(rng, 100 + number), "name": name, "wkt": wkt} for number, (name, wkt) in enumerate(shapes.items())]
        layers.append(write_table(path.with_name(f"{layer}.csv"), rows))
    layers.append(write_table(path.with_name("towns.csv"), towns))
    keys = {"format": "placard scene", "version": 1, "fit": False, "degrees": False, "layers": [{"input": Path(layer).name} for layer in layers]}
    path.write_text(json.dumps(keys, indent=1))
    return str(path)


def write_surroundings(path, locate, places):
    obstacles = write_table(path, [{"wkt": line(locate, places[:2])}])
    return {"obstacles": obstacles, "extent": "{},{},{},{}".format(*locate(0, 0), *locate(1500, 940))}


def write_inputs(folder, seed, crowd, locate=to_page):
    """`locate` gives the coordinates that go into the columns x, y and wkt."""
    folder.mkdir()
    rng = random.Random(seed)
    named, sized, towns = [], [], []
    places = make_places(rng, crowd)
    for number, place in enumerate(places):
        columns = make_columns(rng, number)
        name = NAMES[number % len(NAMES)]
        lon, lat = to_degrees(*place)
        x, y = locate(*place)
        named.append({**columns, "name": name, "lon": lon, "lat": lat, "across": lon, "up": lat})
        sized.append({**columns, "x": x, "y": y, "across": x, "up": y, "width": rng.randrange(30, 60), "height": 12})
        towns.append({**columns, "name": name, "x": x, "y": y, "across": x, "up": y})

    on_page = write_surroundings(folder / "wall.csv", locate, places)
    in_degrees = write_surroundings(folder / "road.csv", to_degrees, places)
    return [Input("places", write_table(folder / "places.csv", named), rows=named, **in_degrees),
            Input("layer", write_layer(folder / "layer.geojson", named), rows=named, **in_degrees),
            Input("points", write_table(folder / "points.csv", sized), rows=sized, **on_page),
            Input("boxes", write_boxes(folder / "boxes.csv", sized), rows=sized, **on_page),
            Input("scene", write_scene(folder / "scene.json", rng, towns, locate), rows=towns, **on_page),
            Input("graph", write_graph(folder / "graph.dat", sized), rows=sized, **on_page)]
