#!/usr/bin/env python3
"""Plots with leaders: labels shown and time."""
import csv
import random
import statistics
import tempfile
from pathlib import Path

from common import ROOT, Row, placard, run_sections


def cloud(path: Path, labels: int, side: float) -> Path:
    """A hundred dots for each label, evenly over a square."""
    rng = random.Random(1)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("x", "y", "width", "height"), *(
            (round(rng.random() * side, 2), round(rng.random() * side, 2), 0 if dot % 100 else rng.randrange(25, 45), 9) for dot in range(100 * labels))])
    return path


def measure(name: str, path: Path, size: str) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        runs = [placard("solve", path, "--size", size, "--fit=false", "--measure=false", "--symbol-size", 4, "--padding", 1, "--unlabelled", "draw",
                        "--leaders", 130, "--threads", 2, "--seed", seed, "-o", Path(folder, "out.csv")) for seed in range(1, 6)]
    return {"plot": name, "dots": runs[0]["points"], "labels": runs[0]["points"] - runs[0].get("dots", 0),
            "shown, mean of 5 seeds": statistics.fmean(run["placed"] for run in runs), "seconds": statistics.median(run["wall"] for run in runs)}


def plots() -> list[Row]:
    rows = [measure(name, ROOT / "examples" / "plots" / f"{name}.csv", "900x600") for name in ("countries", "volcano")]
    with tempfile.TemporaryDirectory() as folder:
        for labels, side in ((1000, 4000), (10000, 12649)):
            rows.append(measure("random", cloud(Path(folder, "cloud.csv"), labels, side), f"{side}x{side}"))
    return rows


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"plots": plots})
