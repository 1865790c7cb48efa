#!/usr/bin/env python3
"""Vector tiles: time and memory of a web map that is written as MBTiles, beside the same as CSV."""
import tempfile
from pathlib import Path

from common import Row, placard, run_sections
from zoom import write_clusters

POINTS = 10**6


def tiles() -> list[Row]:
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        path = write_clusters(Path(folder, "map.csv"), POINTS)
        for extension, threads in ((".csv", 2), (".mbtiles", 1), (".mbtiles", 2)):
            output = Path(folder, f"labels{extension}")
            run = placard("solve", path, "--zoom", "0-14", "--priority", "population", "--effort", "fast", "--threads", threads, "-o", output)
            rows.append({"output": f"`{extension}`", "threads": threads, "seconds": run["wall"], "without writing": run["seconds"],
                         "file, MB": round(output.stat().st_size / 1e6), "memory, MB": round(run["peak"] / 1e6)})
            output.unlink()
    return rows


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"tiles": tiles})
