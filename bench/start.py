#!/usr/bin/env python3
"""How long the smallest solves take, which is the time to start, against another build of the program."""
import argparse
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from common import BUILD, Row, generate, publish

CASES = [("3.dat", ""), ("100.dat", ""), ("700.dat", "--effort fast"), ("700.dat", "--effort fast --threads 1"), ("3.csv", ""), ("100.csv", ""),
         ("700.csv", "--effort fast")]


def milliseconds(program: Path, words: list[str]) -> float:
    """Starts the program directly: a shell or `time` around it would take as long as it does."""
    started = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(program, [str(program), *words], os.environ), 0)
    if status:
        sys.exit(f"{program} {' '.join(words)} failed")
    return 1000 * (time.perf_counter() - started)


def compare(this: Path, other: Path, words: list[str], pairs: int) -> Row:
    """The programs take turns at going first, so that both meet the same noise."""
    ours: list[float] = []
    theirs: list[float] = []
    turns = [(this, ours), (other, theirs)]
    for _ in range(pairs):
        for program, times in turns:
            times.append(milliseconds(program, words))
        turns.reverse()
    return {"ms": statistics.median(ours), "ratio": statistics.median(a / b for a, b in zip(ours, theirs))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the program to compare with")
    parser.add_argument("--pairs", type=int, default=500, help="runs of each program on each case")
    parser.add_argument("--update", action="store_true", help="rewrite the table of docs/benchmarks.md")
    options = parser.parse_args()
    if not os.access(options.other, os.X_OK) or options.other.is_dir():
        parser.error(f"{options.other} is not a program")
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        # A file as the linker left it starts some percent slower than a copy, so both programs are copied.
        this = Path(shutil.copy(BUILD / "placard", Path(folder, "this")))
        other = Path(shutil.copy(options.other, Path(folder, "other")))
        for name, flags in CASES:
            path = Path(folder, name)
            generate(path, int(path.stem))
            case: Row = {"points": int(path.stem), "format": path.suffix, "options": f"`{flags}`" if flags else ""}
            rows.append({**case, **compare(this, other, ["solve", str(path), "--quiet", *flags.split()], options.pairs)})
    publish("benchmarks.md", "start", rows, options.update)


if __name__ == "__main__":
    main()
