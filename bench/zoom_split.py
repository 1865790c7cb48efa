#!/usr/bin/env python3
"""A web map of ten million places, divided among ranks."""
import csv
import filecmp
import gzip
import os
import sys
import tempfile
from pathlib import Path
from typing import cast

from common import ROOT, Row, Word, placard, run_sections

COPIES = int(os.environ.get("PLACARD_COPIES", 1000))
COLUMNS = 31
SOLVE: list[Word] = ["--zoom", "0-14", "--priority", "population", "--effort", "fast"]


def write_places(path: Path, copies: int) -> Path:
    """Copies of Italy's places, side by side. A thousand cover the globe from 63° south to 69° north, so each is shrunk."""
    rows = list(csv.DictReader(gzip.decompress((ROOT / "instances" / "italy-places.csv.gz").read_bytes()).decode().splitlines()))
    places = [(0.9 * (float(row["lon"]) - 6), 0.32 * (float(row["lat"]) - 35), 6 * len(row["name"]), int(row["population"])) for row in rows]
    with path.open("w") as file:
        file.write("id,lon,lat,width,height,population\n")
        for copy in range(copies):
            west, south = copy % COLUMNS * 11.6 - 180, copy // COLUMNS * 4 - 63
            file.writelines(f"{copy * len(places) + i + 1},{west + x:.5f},{south + y:.5f},{width},13,{population + copy}\n"
                            for i, (x, y, width, population) in enumerate(places))
    return path


def measure(path: Path, output: Path, ranks: int, threads: int, *words: Word) -> Row:
    run = placard("solve", path, *SOLVE, *words, "--threads", threads, "-o", output, ranks=ranks)
    return {"points": run["points"], "ranks": ranks or "no `--split`", "threads of each": threads, "output": f"`{output.suffix}`",
            "sum over the levels": run["value"], "seconds": run["wall"], "MB of the largest process": round(run["peak"] / 1e6)}


def divide(folder: Path, copies: int, counts: tuple[int, ...]) -> list[Row]:
    path, first, other = write_places(folder / "places.csv", copies), folder / "first.csv", folder / "other.csv"
    rows = [measure(path, first, counts[0], 1, "--split")]
    for ranks in counts[1:]:
        rows.append(measure(path, other, ranks, 1, "--split"))
        if not filecmp.cmp(first, other, shallow=False):
            sys.exit(f"{ranks} ranks give other bytes than {counts[0]}")
    return rows


def ranks() -> list[Row]:
    """Fails unless all numbers of ranks give the same bytes."""
    with tempfile.TemporaryDirectory() as folder:
        rows = divide(Path(folder), COPIES, (1, 2))
        few = divide(Path(folder), max(COPIES // 10, 1), (1, 2, 3, 8))
        few.append(measure(Path(folder, "places.csv"), Path(folder, "plain.csv"), 0, 1))
    return [{**row, "speed-up": cast(float, group[0]["seconds"]) / cast(float, row["seconds"])} for group in (rows, few) for row in group]


def outputs() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = write_places(Path(folder, "places.csv"), max(COPIES // 10, 1))
        return [measure(path, Path(folder, name), 0, 2) for name in ("labels.csv", "labels.mbtiles")]


if __name__ == "__main__":
    run_sections(__doc__, "web-maps.md", {"ranks": ranks, "outputs": outputs})
