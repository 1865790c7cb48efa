#!/usr/bin/env python3
"""Scaling of --split on SimGrid's simulated cluster. It needs the package libsimgrid-dev, and a build with -DPLACARD_SIMGRID=ON."""
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from common import BUILD, Row, generate, run_sections

POINTS_PER_RANK = {"normal": 31250, "fast": 120000}  # by effort
STRONG_POINTS = 85 * 10**5

# Each host has one core, as fast as this machine's, and a 10 Gbit/s link to a switch that does not block.
PLATFORM = """<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><cluster id="c" prefix="n" suffix="" radical="0-{last}" speed="1Gf" bw="10Gbps" lat="10us"/></platform>
"""
SETTINGS = ("smpi/host-speed:1Gf", "smpi/privatization:no", "smpi/coll-selector:mpich", "contexts/stack-size:1024")


def simulate(path: Path, ranks: int, effort: str) -> dict[str, Any]:
    platform, hosts = path.with_name("platform.xml"), path.with_name("hosts")
    platform.write_text(PLATFORM.format(last=ranks - 1))
    hosts.write_text("".join(f"n{rank}\n" for rank in range(ranks)))
    command = ["smpirun", "-np", str(ranks), "-platform", str(platform), "-hostfile", str(hosts), "--log=root.thres:error",
               *(f"--cfg={setting}" for setting in SETTINGS), str(BUILD / "placard-simulated.so"), str(path), str(path.with_suffix(".sol")), effort]
    run: dict[str, Any] = json.loads(subprocess.check_output(command, cwd=path.parent))
    return {**run, "seconds": run["read"] + run["solve"] + run["write"]}


def row_of(run: dict[str, Any], first: dict[str, Any]) -> Row:
    def rate(each: dict[str, Any]) -> float:
        return float(each["report"]["points"] / each["report"]["ranks"] / each["seconds"])
    return {"ranks": run["report"]["ranks"], "points": run["report"]["points"], "placed": run["report"]["placed"], "read, s": run["read"],
            "solve, s": run["solve"], "write, s": run["write"], "efficiency %": 100 * rate(run) / rate(first)}


def weak() -> list[Row]:
    rows: list[Row] = []
    for effort, points in POINTS_PER_RANK.items():
        with tempfile.TemporaryDirectory() as folder:
            runs = [simulate(generate(Path(folder, "map.csv"), points * ranks), ranks, effort) for ranks in (1, 16, 256)]
        rows += [{"`--effort`": effort, **row_of(run, runs[0])} for run in runs]
    return rows


def strong() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = generate(Path(folder, "map.csv"), STRONG_POINTS)
        runs = [simulate(path, ranks, "fast") for ranks in (16, 64, 256, 1024)]
    return [row_of(run, runs[0]) for run in runs]


if __name__ == "__main__":
    run_sections(__doc__, "clusters.md", {"weak": weak, "strong": strong})
