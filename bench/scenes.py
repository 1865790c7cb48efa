#!/usr/bin/env python3
"""Scenes: labels shown and time, also with more vertices."""
import gzip
import json
import math
import statistics
import tempfile
from pathlib import Path
from typing import Any

from common import ROOT, Row, placard, run_sections

SCENE = ROOT / "tests" / "stored" / "scene-1.json"


def densify(coordinates: list[Any], times: int) -> list[Any]:
    """Divides each side, with a slight wave, so that no new vertex is redundant."""
    if not coordinates or not isinstance(coordinates[0], list):
        return coordinates
    if isinstance(coordinates[0][0], list):
        return [densify(part, times) for part in coordinates]
    path = []
    for (x, y), (next_x, next_y) in zip(coordinates, coordinates[1:]):
        for step in range(times):
            along, aside = step / times, 0.002 * math.sin(2 * math.pi * step / times) * (abs(x) < 179.9 and abs(y) < 89)
            path.append([round(x + along * (next_x - x) - aside * (next_y - y), 7), round(y + along * (next_y - y) + aside * (next_x - x), 7)])
    return [*path, coordinates[-1]]


def measure(times: int, folder: Path) -> Row:
    scene = json.loads(SCENE.read_text())
    for layer in scene["layers"]:
        features = json.loads(gzip.decompress((SCENE.parent / layer["input"]).read_bytes()))
        for geometry in (feature["geometry"] for feature in features["features"] if feature["geometry"]):
            geometry["coordinates"] = densify(geometry["coordinates"], times)
        layer["input"] = layer["name"] + ".geojson.gz"
        (folder / layer["input"]).write_bytes(gzip.compress(json.dumps(features).encode(), 1))
    (folder / "scene.json").write_text(json.dumps(scene))
    runs = [placard("solve", folder / "scene.json", "--threads", 2, "-o", folder / "map.svg", "-o", folder / f"{times}-{run}.gpkg") for run in range(5)]
    return {"vertices, times": times, **{layer["name"]: layer["placed"] for layer in runs[0]["layers"]},
            "seconds": statistics.median(run["wall"] for run in runs)}


def scenes() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        return [measure(times, Path(folder)) for times in (1, 10)]


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"scenes": scenes})
