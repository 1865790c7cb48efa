#!/usr/bin/env python3
"""Run sets of instances over seeds, and print quality against best-known, time and peak memory.

Options after -- go to placard, as in: bench/run.py swiss d1000 --seeds 5 --csv out.csv -- --objective select
"""
import argparse
import statistics
import sys
from pathlib import Path

from common import Row, best_known, instances, markdown, name_of, placard, write_csv


def measure(path: Path, seeds: int, words: list[str]) -> Row:
    runs = [placard("solve", path, "--seed", seed, *words) for seed in range(1, seeds + 1)]
    values, known = [run["value"] for run in runs], best_known().get((name_of(path), runs[0]["objective"]))
    mean = statistics.fmean(values)
    return {"instance": name_of(path), "best-known": known, "best": (min if runs[0]["objective"] == "overlaps" else max)(values),
            "mean": mean, "gap %": 100 * (known - mean) / known if known else None,
            "seconds": statistics.median(run["wall"] for run in runs), "peak MB": max(run["peak"] for run in runs) / 1e6}


def main() -> None:
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", help="swiss, lorena, the start of instances' names, or files")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="where the CSV goes; by default it follows the table")
    options = parser.parse_args(sys.argv[1:split])
    rows = [measure(path, options.seeds, sys.argv[split + 1:]) for name in options.sets for path in instances(name)]
    summary: Row = {"instance": "mean"}
    for column in list(rows[0])[1:]:
        cells = [cell for row in rows if isinstance(cell := row[column], (int, float))]
        summary[column] = statistics.fmean(cells) if cells else None
    print(markdown([*rows, summary]), end="\n\n", flush=True)
    if options.csv:
        write_csv(options.csv, rows)
    else:
        print(*(",".join("" if cell is None else str(cell) for cell in line) for line in [list(rows[0]), *(row.values() for row in rows)]), sep="\n")


if __name__ == "__main__":
    main()
