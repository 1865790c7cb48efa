#!/usr/bin/python3
"""What the Python package costs, beside matplotlib's own drawing and beside the command line. It needs NumPy and matplotlib."""
import csv
import importlib
import os
import statistics
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from common import BUILD, ROOT, Row, generate, run_sections
from common import placard as command_line

os.environ["PLACARD_LIBRARY"] = str(BUILD / "libplacard.so")
sys.path.insert(0, str(ROOT / "python"))
placard: Any = importlib.import_module("placard")
pyplot: Any = importlib.import_module("matplotlib.pyplot")


def draw(labeller: str) -> tuple[float, int]:
    """The seconds of making and drawing the countries' plot, and the texts that it shows."""
    with (ROOT / "examples" / "plots" / "countries.csv").open(encoding="utf-8") as file:
        x, y, names = zip(*((float(row["x"]), float(row["y"]), row["name"]) for row in csv.DictReader(file)))
    figure = pyplot.figure(figsize=(9, 6), dpi=100)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 900), ylim=(0, 600))
    axes.scatter(x, y, s=6, linewidths=0)
    started = time.perf_counter()
    if labeller == "placard":
        placard.annotate(axes, x, y, names, fontsize=6)
    for at_x, at_y, name in zip(x, y, names) if labeller == "text" else ():
        axes.text(at_x, at_y, name, fontsize=6)
    figure.canvas.draw()
    seconds = time.perf_counter() - started
    pyplot.close(figure)
    return seconds, sum(text.get_visible() for text in axes.texts)


def python() -> list[Row]:
    warnings.simplefilter("ignore", placard.Notice)
    runs = [[draw(labeller) for labeller in ("none", "text", "placard")] for _ in range(7)]
    bare, texts, placed = (statistics.median(run[i][0] for run in runs) for i in range(3))
    rows: list[Row] = [{"call": "`annotate` and a drawing", "shown": runs[0][2][1], "seconds": placed - bare, "beside": "`Axes.text` and a drawing",
                        "its seconds": texts - bare}]
    with tempfile.TemporaryDirectory() as folder:
        path = generate(Path(folder, "map.csv"), 10**6)
        run = command_line("solve", path, "--effort", "fast", "-o", path.with_suffix(".sol"))
        columns = np.loadtxt(path, delimiter=",", skiprows=1).T[1:]
        started = time.perf_counter()
        result = placard.label(*columns, effort="fast")
        rows.append({"call": "`label`, a million points", "shown": result.report["placed"], "seconds": time.perf_counter() - started,
                     "beside": "`placard solve`", "its seconds": run["wall"]})
        if not np.array_equal(result.positions, np.loadtxt(path.with_suffix(".sol"))):
            sys.exit("the two labelings differ")
    return rows


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"python": python})
