#!/usr/bin/env python3
"""What `placard prove` proves, and how fast."""
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from common import BUILD, ROOT, Row, best_known, instances, name_of, placard, run_sections
from maps import make_map

# Mauri, Ribeiro and Lorena's tables 1 to 3: instances proven, mean gap in %, mean seconds.
PAPER = {500: (25, 0.0, 0.41), 750: (25, 0.0, 24.31), 1000: (5, 0.48, 12216.91)}
CBC_PATIENCE = 4  # seconds; a run that is cut off counts as this long, so the ratio is a lower bound


def time_cbc(path: Path, objective: str, folder: Path) -> float:
    placard("export", path, "--objective", objective, "-o", folder / "model.mps")
    started = time.perf_counter()
    try:
        subprocess.run(["cbc", folder / "model.mps", "solve"], stdout=subprocess.DEVNULL, check=True, timeout=CBC_PATIENCE)
    except subprocess.TimeoutExpired:
        return CBC_PATIENCE
    return time.perf_counter() - started


def lorena() -> list[Row]:
    known, rows = best_known(), list[Row]()
    for objective in ("free", "select"):
        times, theirs, proven = [], 0.0, 0
        with tempfile.TemporaryDirectory() as folder:
            for path in instances("lorena"):
                run = placard("prove", path, "--objective", objective, "--threads", 2)
                proven += run["optimal"] and run["value"] == known.get((name_of(path), objective), run["points"])
                if run["points"] == 1000:
                    times.append(run["wall"])
                    theirs += time_cbc(path, objective, Path(folder))
        rows.append({"objective": objective, "proven at the known value": f"{proven} of {len(instances('lorena'))}", "d1000: slowest, s": max(times),
                     "d1000: all, s": sum(times), "`cbc`: all, s": theirs, "ratio": theirs / sum(times)})
    return rows


def lagrangean() -> list[Row]:
    rows: list[Row] = []
    for points, limit in ((500, 60), (750, 60), (1000, 5)):
        runs = [placard("prove", path, "--set", "method=lagrangean", "--time-limit", limit, "--threads", 2) for path in instances(f"d{points}")]
        rows.append({"points": points, "`--time-limit`": limit, "proven": sum(run["optimal"] for run in runs),
                     "mean gap %": 100 * statistics.fmean(run["gap"] for run in runs), "mean seconds": statistics.fmean(run["wall"] for run in runs),
                     **dict(zip(("paper: proven", "paper: gap %", "paper: seconds"), PAPER[points]))})
    return rows


def swiss() -> list[Row]:
    """The labelings stay in the build folder, so that a new best can be recounted."""
    rows: list[Row] = []
    for path in instances("swiss"):
        row: Row = {"instance": name_of(path)}
        for objective in ("free", "select"):
            run = placard("prove", path, "--objective", objective, "--time-limit", 45, "--threads", 2, "-o", BUILD / f"{name_of(path)}.{objective}.sol")
            row.update({objective: run["value"], f"{objective}: bound": run["bound"], f"{objective}: gap %": 100 * run["gap"],
                        f"{objective}: s": round(run["wall"], 1)})
        rows.append(row)
    return rows


def long() -> list[Row]:
    rows: list[Row] = []
    for path in instances("swiss"):
        run = placard("prove", path, "--objective", "select", "--time-limit", 600, "--threads", 2, "-o", BUILD / f"{name_of(path)}.long.sol")
        rows.append({"instance": name_of(path), "select": run["value"], "bound": run["bound"], "gap %": 100 * run["gap"], "s": round(run["wall"], 1)})
    return rows


def places() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = make_map(ROOT / "instances" / "swiss-places.csv", 480, 8, Path(folder, "map.csv"))
        runs = {weight: placard("prove", path, "--time-limit", 45, "--threads", 2, *(["--weight", weight] if weight else [])) for weight in ("", "population")}
    return [{"weight": weight, "value": run["value"], "bound": run["bound"], "gap %": 100 * run["gap"]} for weight, run in runs.items()]


if __name__ == "__main__":
    run_sections(__doc__, "proofs.md", {"lorena": lorena, "lagrangean": lagrangean, "swiss": swiss, "long": long, "places": places})
