#!/usr/bin/env python3
"""What MPI ranks gain, and what they cost."""
import statistics
import tempfile
from pathlib import Path

from common import Row, Word, generate, instances, name_of, placard, run_sections

DENSE = ("chH03L32p4", "chH04L24p4", "chH06L12p4")


def target() -> list[Row]:
    """The target is the median of what five default runs reach. Only the search is timed, without the start of MPI and reading."""
    rows: list[Row] = []
    for path in (instances(name)[0] for name in DENSE):
        goal = statistics.median(placard("solve", path, "--seed", 100 + seed)["free"] for seed in range(5))
        runs = [[placard("solve", path, "--threads", 1, "--seed", seed, "--target", goal, "--time-limit", 20, ranks=ranks) for ranks in (1, 2)]
                for seed in range(1, 21)]
        search = [statistics.geometric_mean(pair[i]["search_seconds"] + pair[i]["communication_seconds"] for pair in runs) for i in (0, 1)]
        whole = [statistics.geometric_mean(pair[i]["wall"] for pair in runs) for i in (0, 1)]
        rows.append({"instance": name_of(path), "target": goal, "1 rank, s": search[0], "2 ranks, s": search[1], "ratio": search[0] / search[1],
                     "ratio with `mpirun`'s start": whole[0] / whole[1],
                     "communication %": 100 * statistics.fmean(pair[1]["communication_seconds"] for pair in runs) /
                     statistics.fmean(pair[1]["search_seconds"] + pair[1]["communication_seconds"] for pair in runs)})
    return rows


def quality() -> list[Row]:
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        small = generate(Path(folder, "generated.dat"), 1500, "--page", "792x612")
        for algorithm, path in (("auto", instances(DENSE[1])[0]), ("tabu", small), ("loga --set population=40", small)):
            words: list[Word] = ["solve", path, "--algorithm", *algorithm.split(), "--effort", "fast", "--threads", 1]
            row: Row = {"`--algorithm`": f"`{algorithm}`", "instance": name_of(path)}
            for ranks in (1, 2, 8, 16):
                row[str(ranks)] = statistics.fmean(placard(*words, "--seed", seed, ranks=ranks)["free"] for seed in (1, 2, 3))
            row["best of 8 alone"] = statistics.fmean(max(placard(*words, "--seed", 8 * team + seed)["free"] for seed in range(8)) for team in range(3))
            rows.append(row)
    return rows


if __name__ == "__main__":
    run_sections(__doc__, "clusters.md", {"target": target, "quality": quality})
