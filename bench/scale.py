#!/usr/bin/env python3
"""Time and memory as maps grow, and as they get crowded."""
import csv
import random
import statistics
import tempfile
from pathlib import Path
from typing import Any

from common import ROOT, Row, Word, generate, placard, run_sections


def middle_run(repeats: int, *words: Word) -> dict[str, Any]:
    runs = [placard("solve", *words, "--threads", 2) for _ in range(repeats)]
    return {**runs[0], "wall": statistics.median(run["wall"] for run in runs)}


def growth_rows(runs: list[dict[str, Any]]) -> list[Row]:
    return [{"points": run["points"], "free %": 100 * run["free"] / run["points"], "seconds": run["wall"],
             "times the last": run["wall"] / last["wall"] if last is not run else None, "bytes a point": round(run["peak"] / run["points"])}
            for last, run in zip([runs[0], *runs], runs)]


def generated() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        sizes = {points: generate(Path(folder, f"{points}.csv"), points) for points in (10**5, 10**6, 10**7)}
        return [{"positions": positions, **row} for positions in (4, 8) for row in growth_rows([
            middle_run(1 if points > 10**6 else 3, path, "--positions", positions, "--effort", "fast", "-o", Path(folder, "map.sol"))
            for points, path in sizes.items()])]


def named_places(path: Path, points: int, width: float, height: float) -> Path:
    with (ROOT / "instances" / "swiss-places.csv").open(newline="", encoding="utf-8") as file:
        names = [row["name"] for row in csv.DictReader(file)]
    rng = random.Random(1)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("name", "x", "y", "population"), *(
            (rng.choice(names), round(rng.random() * width, 2), round(rng.random() * height, 2), int(1000 * rng.paretovariate(1))) for _ in range(points))])
    return path


def label(path: Path, width: float, height: float, repeats: int) -> dict[str, Any]:
    return middle_run(repeats, path, "--size", f"{width:.0f}x{height:.0f}", "--priority", "population", "-o", path.with_name("map.svg"), "-o",
                      path.with_name("labels.csv"))


def named() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        pages = [(points, 40 * points**0.5, 30 * points**0.5) for points in (10**4, 10**5, 10**6)]
        return growth_rows([label(named_places(Path(folder, "places.csv"), *page), *page[1:], 1 if page[0] > 10**5 else 3) for page in pages])


def crowded() -> list[Row]:
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        for case, points, spread, page in (("on one spot", 20000, 0, (1600, 1000)), ("on 400x300", 10**5, 1, (400, 300)),
                                           ("on 1600x1000", 10**5, 1, (1600, 1000))):
            run = label(named_places(Path(folder, "places.csv"), points, spread * page[0], spread * page[1]), *page, 1)
            rows.append({"places": f"{points} {case}", "placed": run["placed"], "seconds": run["wall"], "peak MB": round(run["peak"] / 1e6)})
    return rows


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"generated": generated, "named": named, "crowded": crowded})
