#!/usr/bin/env python3
"""Plots with leaders: labels shown, time, and how many labels are placed within one frame."""
import csv
import random
import statistics
import tempfile
from pathlib import Path

from common import ROOT, Row, Word, placard, run_sections

FRAME_SECONDS = 0.016


def cloud(path: Path, labels: int, side: float) -> Path:
    """A hundred dots for each label, evenly over a square."""
    rng = random.Random(1)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("x", "y", "width", "height"), *(
            (round(rng.random() * side, 2), round(rng.random() * side, 2), 0 if dot % 100 else rng.randrange(25, 45), 9) for dot in range(100 * labels))])
    return path


def pile(path: Path) -> Path:
    """All on one spot, so that each label has every dot near it."""
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("x", "y", "width", "height"), *((100, 100, 40 * (dot < 500), 8) for dot in range(40000))])
    return path


def measure(name: str, path: Path, size: str, *words: Word, output: str = "out.csv") -> Row:
    with tempfile.TemporaryDirectory() as folder:
        runs = [placard("solve", path, "--size", size, "--fit=false", "--measure=false", "--symbol-size", 4, "--padding", 1, "--unlabelled", "draw",
                        "--leaders", 130, "--threads", 2, "--seed", seed, "-o", Path(folder, output), *words) for seed in range(1, 6)]
    return {"plot": name, "dots": runs[0]["points"], "labels": runs[0]["points"] - runs[0].get("dots", 0),
            "shown, mean of 5 seeds": statistics.fmean(run["placed"] for run in runs), "seconds": statistics.median(run["wall"] for run in runs)}


def plots() -> list[Row]:
    rows = [measure(name, ROOT / "examples" / "plots" / f"{name}.csv", "900x600") for name in ("countries", "volcano")]
    with tempfile.TemporaryDirectory() as folder:
        for labels, side in ((1000, 4000), (10000, 12649)):
            rows.append(measure("random", cloud(Path(folder, "cloud.csv"), labels, side), f"{side}x{side}"))
        rows.append(measure("one spot, to .sol, `--time-limit 0.1`", pile(Path(folder, "pile.csv")), "200x200", "--time-limit", 0.1, output="out.sol"))
    return rows


def scatter(path: Path, labels: int, pan: int = 0) -> list[Word]:
    """A thousand labels of 30x7 to a page of 792x612. Returns the words that label them."""
    rng, scale = random.Random(1), (labels / 1000) ** 0.5
    width, height = round(792 * scale), round(612 * scale)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("id", "x", "y", "width", "height"), *(
            (label, round(rng.random() * (width - 1) + pan, 2), round(rng.random() * height, 2), 30, 7) for label in range(labels))])
    return ["solve", path, "--size", f"{width}x{height}", "--fit=false", "--symbol-size", 3, "--unlabelled", "draw", "--leaders", 60, "--threads", 1]


def sizes() -> list[Row]:
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        for labels, seeds in ((1000, 9), (10_000, 3), (100_000, 1)):
            runs = [placard(*scatter(Path(folder, "dots.csv"), labels), "--seed", seed + 1) for seed in range(seeds)]
            rows.append({"labels": labels, "shown": runs[0]["placed"], "seconds": statistics.median(run["seconds"] for run in runs),
                         "MB": round(runs[0]["peak"] / 1e6)})
    return rows


def fits_frame(folder: Path, labels: int, effort: str, panned: bool) -> bool:
    words = scatter(folder / "dots.csv", labels)
    if panned:
        placard(*words, "--effort", "fast", "-o", folder / "earlier.csv")
        words = [*scatter(folder / "dots.csv", labels, pan=1), "--start", folder / "earlier.csv"]
    seconds: float = statistics.median(placard(*words, "--effort", effort, "--seed", seed)["seconds"] for seed in range(1, 6))
    return seconds <= FRAME_SECONDS


def most_in_frame(effort: str, panned: bool) -> int:
    """By bisection, to within a tenth."""
    fits, fails = 10, 10_000
    with tempfile.TemporaryDirectory() as folder:
        while fails > 1.1 * fits:
            labels = round((fits * fails) ** 0.5)
            fits, fails = (labels, fails) if fits_frame(Path(folder), labels, effort, panned) else (fits, labels)
    return fits


def frame() -> list[Row]:
    return [{"effort": effort, "afresh": most_in_frame(effort, False), "after a pan": most_in_frame(effort, True)} for effort in ("fast", "normal")]


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"plots": plots, "sizes": sizes, "frame": frame})
