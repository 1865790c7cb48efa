"""What the benchmarks share: instances, timed runs, and tables."""
import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Sequence, Union

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "slurm"))
from output import Row, markdown, plot, write_csv  # noqa: E402

__all__ = ["BUILD", "ROOT", "Row", "Word", "best_known", "generate", "instances", "markdown", "name_of", "placard", "plot", "publish",
           "run_sections", "write_csv"]

BUILD = Path(os.environ.get("PLACARD_BUILD", ROOT / "build"))
INSTANCES = Path(os.environ.get("PLACARD_INSTANCES", ROOT / "instances"))
Word = Union[str, int, float, Path]


def name_of(path: Path) -> str:
    return path.name.split(".")[0]


def instances(name: str) -> list[Path]:
    """A file; or swiss, lorena, or the start of the published names, such as d1000 or chH04."""
    if Path(name).is_file():
        return [Path(name)]
    found = sorted(INSTANCES.glob(f"{name}/*.dat*") if name in ("swiss", "lorena") else INSTANCES.glob(f"*/{name}*.dat*"))
    exact = [path for path in found if path.name.startswith(name + "_")]
    return exact or found or sys.exit(f"there are no instances {name} in {INSTANCES}; instances/fetch gets them")


def best_known() -> dict[tuple[str, str], int]:
    with (ROOT / "instances" / "best-known.csv").open(newline="") as table:
        return {(row["instance"], row["objective"]): int(row["best"]) for row in csv.DictReader(table)}


def placard(*words: Word, ranks: int = 0, build: Path = BUILD) -> dict[str, Any]:
    """The run's report, with `wall`, the seconds of the whole process, and `peak`, its most memory in bytes."""
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-np", str(ranks)] if ranks else []
    program = build / ("placard-mpi" if ranks else "placard")
    with tempfile.NamedTemporaryFile("r") as peak:
        # A child's own peak would start at this interpreter's, so a small program takes it.
        started = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", peak.name, *launcher, program, *map(str, words), "--json"], stdout=subprocess.PIPE)
        wall = time.perf_counter() - started
        if done.returncode:
            sys.exit(f"{program.name} {' '.join(map(str, words))} ended with status {done.returncode}")
        return {**json.loads(done.stdout), "wall": wall, "peak": 1024 * int(peak.read())}


def generate(path: Path, points: int, *words: Word) -> Path:
    placard("generate", "--points", points, "-o", path, *words)
    return path


def publish(page: str, section: str, rows: Sequence[Row], update: bool) -> None:
    """Prints a table; with `update`, also puts it between the page's marks <!-- SECTION --> and <!-- end -->."""
    table = markdown(rows)
    print(f"\n{section}\n\n{table}", flush=True)
    if update:
        path = ROOT / "docs" / page
        before, rest = path.read_text().split(f"<!-- {section} -->\n")
        path.write_text(f"{before}<!-- {section} -->\n{table}\n{rest[rest.index('<!-- end -->'):]}")


def run_sections(summary: str, page: str, sections: dict[str, Callable[[], list[Row]]]) -> None:
    """The command line of a benchmark that has a table for each of some sections of a page."""
    parser = argparse.ArgumentParser(description=summary)
    parser.add_argument("sections", nargs="*", help=f"by default all: {' '.join(sections)}")
    parser.add_argument("--update", action="store_true", help=f"rewrite the tables of docs/{page}")
    options = parser.parse_args()
    if set(options.sections) - set(sections):
        parser.error(f"the sections are: {' '.join(sections)}")
    for section in options.sections or sections:
        publish(page, section, sections[section](), options.update)
