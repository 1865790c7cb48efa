#!/usr/bin/env python3
"""Checks a proof under `select` with the cbc program, on each connected component of the exported model."""
import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import Row, instances, name_of, placard, run_sections

Clique = list[str]  # of columns, at most one of which is 1
SMALL_BATCH = 200  # rows; cbc takes longer to start than to solve a small component


def read_cliques(path: Path) -> list[Clique]:
    rows = path.read_text().split("Subject To")[1].split("Binaries")[0]
    return [re.findall(r"x\d+_\d+", row) for row in rows.split("<= 1")[:-1]]


def components(cliques: list[Clique]) -> list[list[Clique]]:
    parent: dict[str, str] = {}

    def root(column: str) -> str:
        while parent.setdefault(column, column) != column:
            parent[column] = parent[parent[column]]
            column = parent[column]
        return column
    for clique in cliques:
        for column in clique:
            parent[root(column)] = root(clique[0])
    groups: dict[str, list[Clique]] = {}
    for clique in cliques:
        groups.setdefault(root(clique[0]), []).append(clique)
    return sorted(groups.values(), key=len, reverse=True)


def optimum(cliques: list[Clique], path: Path) -> int:
    columns = sorted({column for clique in cliques for column in clique})
    rows = [f" r{number}: " + "\n + ".join(clique) + " <= 1" for number, clique in enumerate(cliques)]
    path.write_text("\n".join(["Maximize", " value: " + "\n + ".join(columns), "Subject To", *rows, "Binaries", *columns, "End", ""]))
    output = subprocess.run(["cbc", path, "solve"], stdout=subprocess.PIPE, text=True, check=True).stdout
    found = re.search(r"Result - Optimal solution found\s+Objective value:\s+(\S+)", output)
    if not found:
        raise SystemExit(f"cbc did not solve a component:\n{output}")
    return round(abs(float(found[1])))


def second_opinion() -> list[Row]:
    path = instances("swiss")[0]
    proof = placard("prove", path, "--objective", "select", "--threads", 2)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        placard("export", path, "--objective", "select", "--set", "reduce=1", "-o", Path(folder, "model.lp"))
        parts = components(read_cliques(Path(folder, "model.lp")))
        batches: list[list[Clique]] = [[]]
        for part in parts:
            if len(batches[-1]) >= SMALL_BATCH:
                batches.append([])
            batches[-1] += part
        total = sum(pool.map(optimum, batches, (Path(folder, f"{number}.lp") for number in range(len(batches)))))
    return [{"instance": name_of(path), "`prove`: labels": proof["value"], "`prove`: bound": proof["bound"], "components": len(parts),
             "`cbc`: sum of their optima": total}]


if __name__ == "__main__":
    run_sections(__doc__, "proofs.md", {"cbc": second_opinion})
