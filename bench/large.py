#!/usr/bin/env python3
"""Large maps from CSV to CSV at `--effort fast`: in one process beside the last release, and divided among ranks."""
import filecmp
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import ROOT, Row, Word, generate, placard, run_sections
from places import copy_places

RELEASE = "e7afb78"
REPEATS = 3
RANK_REPEATS = 5
BY: dict[str, list[Word]] = {f"places by {name}": [f"--{name}", "population"] for name in ("priority", "weight")}


def build_release(folder: Path) -> Path:
    subprocess.run(["tar", "-x", "-C", folder], input=subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE]), check=True)
    for step in ["-S", str(folder), "-B", str(folder / "build"), "-G", "Ninja"], ["--build", str(folder / "build")]:
        subprocess.run(["cmake", *step], stdout=subprocess.DEVNULL, check=True)
    return folder / "build"


def middle(runs: list[dict[str, Any]]) -> dict[str, Any]:
    walls = [run["wall"] for run in runs]
    return {**runs[0], "wall": statistics.median(walls), "fastest": min(walls), "peak": max(run["peak"] for run in runs)}


def process() -> list[Row]:
    """The two programs take turns."""
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        release = build_release(folder)
        places = copy_places(folder / "places.csv", 100)
        cases: dict[str, list[Word]] = {case: [places, *words] for case, words in BY.items()}
        cases["generated"] = [generate(folder / "generated.csv", 10**7)]
        for case, words in cases.items():
            solve: list[Word] = ["solve", *words, "--effort", "fast", "--threads", 2, "-o", folder / "labels.csv"]
            pairs = [(placard(*solve), placard(*solve, build=release)) for _ in range(REPEATS)]
            now, before = (middle([pair[i] for pair in pairs]) for i in (0, 1))
            rows.append({"map": case, "points": now["points"], "placed": now["placed"], "seconds": now["wall"],
                         "bytes a point": round(now["peak"] / now["points"]), f"placed by {RELEASE}": before["placed"],
                         "its bytes a point": round(before["peak"] / now["points"]), "times as fast": before["wall"] / now["wall"]})
    return rows


def ranks() -> list[Row]:
    """Fails unless all numbers of ranks give the same bytes."""
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        places = copy_places(folder / "places.csv", 100)
        for case, words in BY.items():
            runs: dict[int, list[dict[str, Any]]] = {count: [] for count in (1, 2, 3, 8)}
            for count in (1, 2) * RANK_REPEATS + (3, 8):
                output = folder / f"{count}.csv"
                output.unlink(missing_ok=True)
                runs[count].append(placard("solve", places, *words, "--effort", "fast", "--split", "--threads", 1, "-o", output, ranks=count))
                if not filecmp.cmp(folder / "1.csv", output, shallow=False):
                    sys.exit(f"{count} ranks give other bytes than one")
            one = middle(runs[1])
            rows += [{"map": case, "ranks": run["ranks"], "seconds": run["wall"], "speed-up": one["wall"] / run["wall"],
                      "of the fastest runs": one["fastest"] / run["fastest"],
                      "MB of the largest rank": round(run["peak"] / 1e6), "share of one rank's": run["peak"] / one["peak"]}
                     for run in map(middle, runs.values())]
    return rows


if __name__ == "__main__":
    run_sections(__doc__, "clusters.md", {"process": process, "ranks": ranks})
