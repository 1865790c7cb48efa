#!/usr/bin/env python3
"""The engine on the published instances: quality by effort, and what threads and vector kernels gain."""
import statistics

from common import BUILD, Row, best_known, instances, name_of, placard, run_sections

OBJECTIVES = ("free", "select")


def quality(sets: tuple[str, ...], efforts: tuple[str, ...]) -> list[Row]:
    known, rows = best_known(), []
    for name in sets:
        for effort in efforts:
            row: Row = {"instances": name, "options": f"`{effort}`"}
            for objective in OBJECTIVES:
                paths = instances(name)
                runs = [placard("solve", path, "--objective", objective, "--threads", 2, *effort.split()) for path in paths]
                pairs = [(run["free"], known.get((name_of(path), objective), run["points"])) for path, run in zip(paths, runs)]
                row[f"{objective}: mean"] = statistics.fmean(free for free, _ in pairs)
                row[f"{objective}: gap %"] = statistics.fmean(100 * (best - free) / best for free, best in pairs)
                row[f"{objective}: seconds"] = statistics.fmean(run["wall"] for run in runs)
            rows.append(row)
    return rows


def long() -> list[Row]:
    """The labelings stay in the build folder, so that a new best can be recounted."""
    return [{"instance": name_of(path), **{
        objective: placard("solve", path, "--objective", objective, "--threads", 2, "--time-limit", 10,
                           "-o", BUILD / f"{name_of(path)}.{objective}.sol")["free"] for objective in OBJECTIVES}} for path in instances("swiss")]


def speedup(slow: str, fast: str, objective: str, repeats: int) -> float:
    """The geometric mean over the Swiss instances. Runs alternate, and each side's least time counts."""
    ratios = []
    for path in instances("swiss"):
        runs = [[placard("solve", path, "--objective", objective, *side.split()) for side in (slow, fast)] for _ in range(repeats)]
        if len({(run["free"], run["overlaps"]) for pair in runs for run in pair}) > 1:
            raise SystemExit(f"{path}: {slow} and {fast} gave different labelings")
        ratios.append(min(pair[0]["wall"] for pair in runs) / min(pair[1]["wall"] for pair in runs))
    return statistics.geometric_mean(ratios)


def ratios() -> list[Row]:
    scalar = "--effort fast --kernels scalar"
    contests = [("--threads 1", "--threads 2", 4), (scalar, "--effort fast --kernels avx2", 1), (scalar, "--effort fast", 1),
                ("--kernels avx2", "--kernels auto", 2)]
    return [{"this": f"`{fast}`", "against": f"`{slow}`", **{objective: speedup(slow, fast, objective, repeats) for objective in OBJECTIVES}}
            for slow, fast, repeats in contests]


if __name__ == "__main__":
    run_sections(__doc__, "benchmarks.md", {
        "swiss": lambda: quality(("swiss",), ("--effort fast", "--effort normal", "--time-limit 1")),
        "long": long,
        "lorena": lambda: quality(("d250", "d500", "d750", "d1000"), ("--effort normal",)),
        "ratios": ratios})
