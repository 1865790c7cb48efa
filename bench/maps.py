#!/usr/bin/env python3
"""Crowded maps of real places, with 8 or 32 boxes for each: how soon placard reaches what CHILS does, and what default effort gives.

PLACARD_KEEP names a folder to keep the maps in."""
import csv
import gzip
import io
import math
import os
import statistics
import tempfile
from pathlib import Path

from common import ROOT, Row, Word, placard, run_sections

LETTER_WIDTH, LABEL_HEIGHT = 6, 13


def anchors(positions: int) -> list[tuple[float, float]]:
    """Where the point lies on its label's edge, as shares of the width and the height."""
    if positions == 8:
        return [(0, 0), (1, 0), (0, 1), (1, 1), (0, 0.5), (1, 0.5), (0.5, 0), (0.5, 1)]
    long_sides = [(step / 12, side) for side in (0.0, 1.0) for step in range(13)]
    return long_sides + [(side, step / 4) for side in (0.0, 1.0) for step in range(1, 4)]


def make_map(source: Path, units_per_degree: float, positions: int, path: Path) -> Path:
    content = source.read_bytes()
    text = (gzip.decompress(content) if source.suffix == ".gz" else content).decode("utf-8")
    with io.StringIO(text, newline="") as file:
        places = list(csv.DictReader(file))
    narrowing = math.cos(math.radians(statistics.mean(float(place["lat"]) for place in places)))
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(("id", "x0", "y0", "x1", "y1", "population"))
        for index, place in enumerate(places):
            across = round(float(place["lon"]) * units_per_degree * narrowing, 2)
            upward = round(float(place["lat"]) * units_per_degree, 2)
            width = LETTER_WIDTH * len(place["name"])
            for share_x, share_y in anchors(positions):
                left, bottom = across - share_x * width, upward - share_y * LABEL_HEIGHT
                sides = (left, bottom, left + width, bottom + LABEL_HEIGHT)
                table.writerow((index + 1, *(f"{side:.2f}" for side in sides), max(int(place["population"]), 1)))
    return path


def measure(case: dict[str, str], folder: Path) -> Row:
    name = f"{case['places'].split('-')[0]}-{case['positions']}"
    path = make_map(ROOT / "instances" / case["places"], float(case["scale"]), int(case["positions"]), folder / f"{name}.csv")
    words: list[Word] = ["solve", path, "--threads", 2, "-o", folder / "map.sol", *(["--weight", case["weight"]] if case["weight"] else [])]
    races = [placard(*words, "--target", case["chils"], "--time-limit", 10, "--seed", seed) for seed in range(1, 6)]
    default = placard(*words)
    return {"map": name, "weight": case["weight"], "CHILS": int(case["chils"]), "seconds to reach it": statistics.median(run["wall"] for run in races),
            "default effort": default["value"], "seconds": default["wall"], "gap %": 100 * (1 - default["value"] / int(case["best"]))}


def real() -> list[Row]:
    with (ROOT / "instances" / "crowded-maps.csv").open(newline="") as file, tempfile.TemporaryDirectory() as scratch:
        return [measure(case, Path(os.environ.get("PLACARD_KEEP", scratch))) for case in csv.DictReader(file)]


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"real": real})
