#!/usr/bin/env python3
"""Scaling of --split on SimGrid's simulated cluster. It needs the package libsimgrid-dev, and a build with -DPLACARD_SIMGRID=ON."""
import functools
import json
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from common import BUILD, Row, run_sections
from places import copy_places

Run = dict[str, Any]

OPTIONS = ("priority", "population", "effort", "fast")
STEPS = ("read", "solve", "write")
COPIES_PER_RANK = 12
WEAK_RANKS = (1, 4, 16, 256)
STRONG_COPIES = 192

# Each host has one core, as fast as this machine's, and a 10 Gbit/s link to a switch that does not block.
PLATFORM = """<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><cluster id="c" prefix="n" suffix="" radical="0-{last}" speed="1Gf" bw="10Gbps" lat="10us"/></platform>
"""
SETTINGS = ("smpi/host-speed:1Gf", "smpi/privatization:no", "smpi/coll-selector:mpich", "contexts/stack-size:1024",
            "smpi/simulate-computation:no",  # a meter of bench/simulated charges it
            "smpi/os:0:1e-6:0", "smpi/ois:0:1e-6:0", "smpi/or:0:1e-6:0")  # what a message costs its sender and its receiver


@functools.cache
def simulate(copies: int, ranks: int, meter: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "platform.xml").write_text(PLATFORM.format(last=ranks - 1))
        Path(folder, "hosts").write_text("".join(f"n{rank}\n" for rank in range(ranks)))
        copy_places(Path(folder, "map.csv"), copies)
        command = ["smpirun", "-np", str(ranks), "-platform", "platform.xml", "-hostfile", "hosts", "--log=root.thres:error",
                   *(f"--cfg={setting}" for setting in SETTINGS), str(BUILD.resolve() / f"placard-{meter}.so"), "map.csv", "labels.csv", *OPTIONS]
        run: Run = json.loads(subprocess.check_output(command, cwd=folder))
    return run


def total(run: Run, figure: str) -> float:
    return float(sum(run[step][figure] for step in STEPS))


def points_per_core_second(run: Run) -> float:
    return float(run["report"]["points"] / run["report"]["ranks"] / total(run, "seconds"))


def busiest_over_mean(run: Run) -> float:
    return float(total(run, "most") * run["report"]["ranks"] / total(run, "computing"))


def scaling_rows(runs: list[Run]) -> list[Row]:
    return [{"ranks": run["report"]["ranks"], "points": run["report"]["points"], "placed": run["report"]["placed"],
             **{f"{step}, s": run[step]["seconds"] for step in STEPS},
             "computing %": 100 * total(run, "computing") / run["report"]["ranks"] / total(run, "seconds"),
             "efficiency %": 100 * points_per_core_second(run) / points_per_core_second(runs[0])} for run in runs]


def weak() -> list[Row]:
    return scaling_rows([simulate(COPIES_PER_RANK * ranks, ranks, "counted") for ranks in WEAK_RANKS])


def strong() -> list[Row]:
    return scaling_rows([simulate(STRONG_COPIES, ranks, "counted") for ranks in (4, 16, 64)])


def model() -> list[Row]:
    rows: list[Row] = []
    for ranks in (1, 16):
        for meter in ("counted", "timed"):
            run = simulate(COPIES_PER_RANK * ranks, ranks, meter)
            rows.append({"ranks": ranks, "meter": meter,
                         **{f"{step}, µs a point": 1e6 * run[step]["computing"] / run["report"]["points"] for step in STEPS},
                         "busiest rank / mean": busiest_over_mean(run)})
    return rows


def billion() -> list[Row]:
    rate = points_per_core_second(simulate(COPIES_PER_RANK * WEAK_RANKS[-1], WEAK_RANKS[-1], "counted"))
    return [{"ranks": ranks, "points a rank": 10**9 // ranks, "estimated seconds": 10**9 / ranks / rate} for ranks in (64, 256, 1024)]


if __name__ == "__main__":
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))  # all ranks are one process
    run_sections(__doc__, "clusters.md", {"weak": weak, "strong": strong, "model": model, "billion": billion})
