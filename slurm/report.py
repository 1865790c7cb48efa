#!/usr/bin/env python3
"""Turn a folder of run records into a table (printed, and as summary.csv) and plots.

The gap is the mean's distance from the best known value, or else from the best in the folder. Speed-up compares
the median time to the target with that of the fewest cores; in a weak study it is scaled by the maps' sizes.
For runs with --split and no target, it compares the times of the whole runs.
"""
import argparse
import csv
import json
import math
import re
import statistics
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any, Optional

from output import Row, markdown, plot, write_csv

Record = dict[str, Any]
Key = tuple[str, str, str, int, int]  # instance, objective, algorithm, ranks, threads
RECORD_VERSION = 1
BEST_KNOWN = Path(__file__).resolve().parent.parent / "instances" / "best-known.csv"


def read_records(folder: Path) -> dict[Key, list[Record]]:
    groups: dict[Key, list[Record]] = defaultdict(list)
    for path in sorted(set(folder.glob("*.json")) - set(folder.glob("*.part.json"))):
        try:
            record = json.loads(path.read_text())
            if record["format"] != "placard run" or record["version"] > RECORD_VERSION:
                raise ValueError("another format")
            name = re.sub(r"\.\w+(\.gz)?$", "", Path(record["input"]).name)
            method = " ".join([record["algorithm"], *record["options"]["set"], *(["split"] if "imbalance" in record else [])])
            if record["trace"]:
                groups[name, record["objective"], method, record["ranks"], record["threads"]].append(record)
        except (ValueError, KeyError, TypeError) as error:
            print(f"report: {path}: left out, since it is no run record that this version reads ({error})", file=sys.stderr)
    return dict(sorted(groups.items()))


def sign(record: Record) -> int:
    return -1 if record["objective"] == "overlaps" else 1


def time_to(record: Record, target: float) -> float:
    return float(next((seconds for seconds, value in record["trace"] if sign(record) * (value - target) >= 0), math.inf))


def summarise(key: Key, records: list[Record], reference: float, target: Optional[float]) -> Row:
    values = [record["value"] for record in records]
    goal = target if target is not None else float(records[0]["options"].get("target", reference))
    fixed_work = "imbalance" in records[0] and target is None and "target" not in records[0]["options"]
    times = [float(record["total_seconds"]) if fixed_work else time_to(record, goal) for record in records]
    mean, median = statistics.fmean(values), statistics.median(times)
    shares = [r["communication_seconds"] / max(r["search_seconds"] + r["communication_seconds"], 1e-9) for r in records]
    return {"instance": key[0], "objective": key[1], "algorithm": key[2], "ranks": key[3], "threads": key[4], "runs": len(records),
            "best": max(values) if sign(records[0]) > 0 else min(values), "mean": mean,
            "deviation": statistics.stdev(values) if len(values) > 1 else None,
            "gap %": 100 * sign(records[0]) * (reference - mean) / reference + 0.0 if reference else None,
            "seconds": statistics.fmean(record["total_seconds"] for record in records),
            "reached": sum(math.isfinite(time) for time in times), "time to target": median if math.isfinite(median) else None,
            "communication %": 100 * statistics.fmean(shares),
            "MB a rank": max(record["rank_bytes"] for record in records) / 1e6 if "rank_bytes" in records[0] else None}


def find_references(groups: dict[Key, list[Record]], table: Path) -> dict[tuple[str, str], float]:
    found: dict[tuple[str, str], list[float]] = defaultdict(list)
    for key, records in groups.items():
        found[key[:2]] += [record["value"] for record in records]
    references = {key: min(values) if key[1] == "overlaps" else max(values) for key, values in found.items()}
    if table.is_file():
        with table.open(newline="") as file:
            references.update({(row["instance"], row["objective"]): float(row["best"]) for row in csv.DictReader(file)})
    return references


def plot_scaling(folder: Path, groups: dict[Key, list[Record]], rows: list[Row]) -> None:
    """Adds the columns speed-up and efficiency as well."""
    studies: dict[str, list[tuple[int, int, float, Row]]] = defaultdict(list)
    for (key, records), row in zip(groups.items(), rows):
        row["speed-up"] = row["efficiency"] = None
        if isinstance(time := row["time to target"], float):
            name = f"{re.sub(r'^weak-[0-9]+$', 'weak', key[0])} {key[1]} {key[2]}"
            studies[name].append((key[3] * key[4], key[4], records[0]["points"] / time, row))
    plots: dict[tuple[str, str], dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for name, shapes in studies.items():
        shapes.sort(key=lambda shape: shape[:2])
        for cores, threads, rate, row in shapes if len(shapes) > 1 else []:
            speedup = row["speed-up"] = rate / shapes[0][2]
            row["efficiency"] = speedup * shapes[0][0] / cores
            for file, column in (("speed-up", "speed-up"), ("efficiency", "efficiency"), ("time", "time to target"), ("memory", "MB a rank")):
                if isinstance(value := row[column], float):
                    plots[file, column][f"{name}, {threads} threads a rank"].append((cores, value))
    for (file, column), series in plots.items():
        plot(folder / f"{file}.svg", series, "cores", "seconds" if file == "time" else column,
             settings=["set logscale x 2", "set yrange [0:]", "set offsets graph 0.03, graph 0.03, graph 0.05, 0"])


def plot_convergence(folder: Path, groups: dict[Key, list[Record]], references: dict[tuple[str, str], float]) -> None:
    series = {}
    for key, records in groups.items():
        middle = sorted(records, key=lambda record: float(record["value"]))[len(records) // 2]
        reference, trace = references[key[:2]], [*middle["trace"], (middle["total_seconds"], middle["value"])]
        series[f"{key[0]} {key[2]} {key[3]}x{key[4]}"] = [
            (seconds, max(100 * sign(middle) * (reference - value) / (reference or 1), 0.001)) for seconds, value in trace]
    plot(folder / "convergence.svg", series, "seconds", "gap of the median run, % (0.001 for none)", "steps",
         ["set logscale xy", "set yrange [0.0008:100]"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--target", type=float, help="by default each run's own, or else the best value")
    parser.add_argument("--best-known", type=Path, default=BEST_KNOWN, metavar="FILE")
    options = parser.parse_args()
    groups = read_records(options.folder)
    if not groups:
        sys.exit(f"report: {options.folder}: there are no run records in it")
    references = find_references(groups, options.best_known)
    rows = [summarise(key, records, references[key[:2]], options.target) for key, records in groups.items()]
    plot_scaling(options.folder, groups, rows)
    plot_convergence(options.folder, groups, references)
    write_csv(options.folder / "summary.csv", rows)
    print(markdown(rows))
    return 0


if __name__ == "__main__":
    sys.exit(main())
