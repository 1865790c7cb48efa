#!/usr/bin/env python3
"""Web maps: the sum over the levels, time and memory."""
import csv
import gzip
import json
import random
import statistics
import tempfile
from pathlib import Path

from common import ROOT, Row, placard, run_sections

PLANET_POINTS = 10**7


def world() -> list[Row]:
    features = json.loads(gzip.decompress((ROOT / "examples" / "world" / "places.geojson.gz").read_bytes()))["features"]
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "places.csv")
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([("lon", "lat", "width", "height", "population"), *(
                (*each["geometry"]["coordinates"], 6 * len(each["properties"]["name"]), 13, each["properties"]["population"]) for each in features)])
        for effort in ("fast", "normal", "best"):
            runs = [placard("solve", path, "--zoom", "0-5", "--priority", "population", "--effort", effort, "--seed", seed, "--quiet") for seed in (1, 2, 3)]
            rows.append({"`--effort`": effort, "sum, mean of 3 seeds": statistics.fmean(run["value"] for run in runs),
                         "seconds": statistics.median(run["wall"] for run in runs)})
    return rows


def write_clusters(path: Path, points: int) -> Path:
    """Clusters of 2,000 points on average, and of very different sizes and spreads."""
    rng = random.Random(1)
    centres = [(rng.uniform(-170, 170), rng.uniform(-55, 65), 10 ** rng.uniform(-1.5, 0.3)) for _ in range(points // 2000)]
    with path.open("w") as file:
        file.write("lon,lat,width,height,population\n")
        file.writelines(f"{rng.gauss(x, spread):.5f},{rng.gauss(y, spread):.5f},{6 * int(rng.uniform(4, 15))},13,{100 * rng.paretovariate(1):.0f}\n"
                        for x, y, spread in rng.choices(centres, [rng.paretovariate(1.5) for _ in centres], k=points))
    return path


def planet() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "map.csv"), Path(folder, "labels.csv")
        run = placard("solve", write_clusters(path, PLANET_POINTS), "--zoom", "0-14", "--priority", "population", "--effort", "fast", "-o", output)
    return [{"placed": run["placed"], "seconds": run["wall"], "without writing": run["seconds"], "bytes a point": round(run["peak"] / PLANET_POINTS)}]


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {"world": world, "planet": planet})
