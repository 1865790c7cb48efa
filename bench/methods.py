#!/usr/bin/env python3
"""Set each published method beside its paper's figures, and plot quality against time."""
import argparse
import statistics
import tempfile
from pathlib import Path
from typing import Optional, Sequence

from common import ROOT, Row, generate, instances, placard, plot, publish

Figures = tuple[float, float, float]  # free labels in %, at 500, 750 and 1,000 points
OVERLAPS = "--objective overlaps"
PREFERENCES = OVERLAPS + " --preferences"
BURRI = "popmusic --set grow=distance --set iterations=70"

# Alvim and Taillard's table 1 (A), Taillard and Burri's table 1 (B), Yamamoto et al.'s table 1 (Y) and Mauri et al.'s table 4 (M).
LORENA: list[tuple[str, str, Optional[Figures]]] = [
    ("auto", "", None),
    ("falp", "Y", (99.5, 96.7, 90.12)),
    ("tabu", "A", (99.60, 96.72, 90.08)),
    (f"tabu {OVERLAPS}", "A", (99.60, 96.72, 90.08)),
    (f"tabu {OVERLAPS} --set iterations=110n", "A", (99.60, 96.79, 90.19)),
    (f"tabu {OVERLAPS} --set iterations=500n", "A", (99.62, 96.95, 90.45)),
    ("popmusic", "A", (99.66, 97.63, 92.16)),
    (f"popmusic {OVERLAPS}", "A", (99.66, 97.63, 92.16)),
    (f"popmusic {OVERLAPS} --set r=30", "A", (99.66, 97.52, 91.30)),
    (f"popmusic {OVERLAPS} --set r=10", "A", (99.60, 96.26, 86.71)),
    (f"popmusic {OVERLAPS} --set r=10 --set border=false", "A", (99.60, 96.26, 86.71)),
    ("popmusic --set r-first=10", "M", (99.67, 97.72, 92.68)),
    (f"{BURRI} --set r=40", "B", (99.6, 97.4, 92.3)),
    (f"{BURRI} --set version=2", "B", (99.5, 97.2, 91.6)),
    (f"tabu {PREFERENCES}", "A", (97.90, 94.74, 88.18)),
    (f"popmusic {PREFERENCES}", "A", (99.05, 96.04, 88.57)),
    (f"popmusic {PREFERENCES} --set r=30", "A", (99.14, 96.80, 89.18)),
    ("loga", "", None),
    ("copyga --set scheme=elitist --set neighbours=0", "", None),
    ("anneal", "", None),
    ("hillclimb", "", None),
    ("descent", "", None),
    ("greedy", "", None),
]

# Van Dijk et al.'s table 14; for the last two, Christensen et al.'s figures as Y gives them.
GENERATED: list[tuple[str, int, Optional[float]]] = [
    ("auto", 4, None), ("loga", 4, 84.94), ("loga", 8, 92.64), ("loga --objective select", 4, 91.42), ("loga --set population=150", 4, 84.20),
    ("anneal", 4, 84.70), ("anneal --set focus=true", 4, 84.64), ("anneal", 8, 91.54), ("anneal --objective select", 4, 90.20),
    ("copyga", 4, 69.76), ("copyga --set scheme=elitist --set neighbours=0", 4, 83.36), ("hillclimb", 4, 75.62),
    ("popmusic", 4, None), ("tabu", 4, None), ("falp", 4, None), ("descent", 4, 58.29), ("greedy", 4, 43.41),
]


def measure(method: str, paths: Sequence[Path], points: int) -> tuple[float, float]:
    """The mean share of free labels in %, and the mean seconds."""
    words = [f"iterations={int(word[11:-1]) * points}" if word.startswith("iterations=") and word.endswith("n") else word for word in method.split()]
    runs = [placard("solve", path, "--algorithm", *words) for path in paths]
    return statistics.fmean(100 * run["free"] / points for run in runs), statistics.fmean(run["wall"] for run in runs)


def on_lorena() -> list[Row]:
    rows: list[Row] = []
    for method, source, figures in LORENA:
        row: Row = {"`--algorithm`": f"`{method}`", "paper": source}
        for column, points in enumerate((500, 750, 1000)):
            share, seconds = measure(method, instances(f"d{points}"), points)
            row[f"{points}: paper"], row[f"{points}: ours"] = figures[column] if figures else None, share
        rows.append({**row, "seconds at 1000": seconds})
    return rows


def on_generated(maps: int, folder: Path, picture: Path) -> list[Row]:
    paths = {positions: [generate(folder / f"{positions}-{seed}.dat", 1000, "--seed", seed, "--positions", positions) for seed in range(1, maps + 1)]
             for positions in (4, 8)}
    rows: list[Row] = []
    series = {}
    for method, positions, figure in GENERATED:
        share, seconds = measure(method, paths[positions], 1000)
        rows.append({"`--algorithm`": f"`{method}`", "positions": positions, "paper": figure, "ours": share, "seconds": seconds})
        if positions == 4 and " " not in method:
            series[method] = [(seconds, share)]
    series["auto"].insert(0, measure("auto --effort fast", paths[4], 1000)[::-1])
    plot(picture, series, "seconds, whole process", "free labels, %", "linespoints pointsize 1.3",
         ["set logscale x", "set offsets graph 0.03, graph 0.03, 2, 2"])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="rewrite the tables and the plot of docs/methods.md")
    parser.add_argument("--maps", type=int, default=5, help="generated maps (default 5, as in the paper)")
    options = parser.parse_args()
    publish("methods.md", "lorena", on_lorena(), options.update)
    with tempfile.TemporaryDirectory() as folder:
        rows = on_generated(options.maps, Path(folder), (ROOT / "docs" if options.update else Path()) / "methods.svg")
    publish("methods.md", "generated", rows, options.update)


if __name__ == "__main__":
    main()
