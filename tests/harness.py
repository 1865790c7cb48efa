"""What the tests of the programs share. Recounts here use nothing of placard's."""
import csv
import gzip
import importlib.util
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("PLACARD_BUILD", ROOT / "build"))
PLACARD = BUILD / "placard"
PLACES = ROOT / "instances" / "swiss-places.csv"
CASES = ROOT / "tests" / "cases"
SYSTEM_PYTHON = "/usr/bin/python3"
SANITIZED = b"__asan_init" in PLACARD.read_bytes()

# MPI stays on this machine.
os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1", OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader",
                  OMPI_MCA_oob_tcp_if_include="lo", OMPI_MCA_btl_tcp_if_include="lo", OMPI_MCA_mpi_yield_when_idle="1")


def missing(*needs):
    """The first of these modules (a name with a dot, or solver) or programs that is not here."""
    for need in needs:
        if not (list(BUILD.glob(f"placard-*/{need}")) or (BUILD / need).exists() or shutil.which(need)):
            return need
    return None


def main(*needs, reason=None):
    """Runs a file's tests. Where something that they need is missing, says so and exits with CTest's code for a skip."""
    strict = bool(os.environ.get("PLACARD_NO_SKIPS"))
    reason = reason or (missing(*needs) and f"{missing(*needs)} is not here")
    if reason:
        print(f"skipped: {reason}")
        sys.exit(1 if strict else 77)
    unittest.main()


def need_modules(*names):
    """Call it before importing them. Debian's packages are for its own Python, so that takes over where this one lacks any."""
    lacking = [name for name in names if not importlib.util.find_spec(name)]
    if lacking and os.path.exists(SYSTEM_PYTHON) and sys.executable != SYSTEM_PYTHON:
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    if lacking:
        main(reason=f"the Python module {lacking[0]} is not here")


def import_placard():
    """The Python package of the checkout, on the library of this build."""
    os.environ["PLACARD_LIBRARY"] = str(BUILD / "libplacard.so")
    sys.path.insert(0, str(ROOT / "python"))
    return importlib.import_module("placard")


def read_text(path):
    data = Path(path).read_bytes()
    return (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode()


def read_sol(path):
    return [int(line) for line in read_text(path).splitlines() if not line.startswith("#")]


def read_dat(path):
    """The number of positions, and each candidate's neighbours, from 0."""
    numbers = map(int, read_text(path).split())
    points, positions = next(numbers), next(numbers)
    return positions, [[next(numbers) - 1 for _ in range(next(numbers))] for _ in range(points * positions)]


def recount(graph, choice):
    positions, neighbours = graph
    shown = {point * positions + number - 1 for point, number in enumerate(choice) if number}
    hits = [sum(other in shown for other in neighbours[label]) for label in shown]
    return {"points": len(choice), "placed": len(shown), "free": hits.count(0), "overlaps": sum(hits) // 2}


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def box_of(row):
    return tuple(float(row[side]) for side in ("x0", "y0", "x1", "y1"))


def overlap(a, b, gap=0.0):
    return a[0] < b[2] + gap and b[0] < a[2] + gap and a[1] < b[3] + gap and b[1] < a[3] + gap


def wait_until(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.02)


class Case(unittest.TestCase):
    """Each test runs in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="placard-test-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, ROOT)
        os.chdir(folder.name)

    def call(self, *words, status=0, **more):
        done = subprocess.run([*map(str, words)], capture_output=True, text=True, errors="replace", timeout=150, **more)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def placard(self, *words, **more):
        return self.call(PLACARD, *words, **more)

    def report(self, *words, **more):
        return json.loads(self.placard(*words, "--json", **more).stdout)

    def start(self, *words):
        process = subprocess.Popen([*map(str, words)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def generate(self, name, points, *words):
        self.placard("generate", "--points", points, "-o", name, *words)
        return name

    def write(self, name, content):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def write_rows(self, name, rows):
        with open(name, "w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        return name

    def assert_counts(self, report, instance, solution):
        counted = recount(read_dat(instance), read_sol(solution))
        self.assertEqual({key: report[key] for key in counted}, counted)

    def assert_refused(self, words, *parts, status=1):
        done = self.placard(*words, status=status)
        self.assertEqual(done.stdout, "")
        for part in parts:
            self.assertIn(part, done.stderr)

    def assert_same_bytes(self, first, second):
        self.assertEqual(Path(first).read_bytes(), Path(second).read_bytes())


class Reading(Case):
    """For tests of what is read from a file."""

    def label(self, path, *words, **more):
        """A path or an option's value with a slash in it is within tests/cases."""
        words = [CASES / word if "/" in str(word) and (CASES / word).exists() else word for word in (path, *words)]
        self.notices = self.placard("solve", *words, "-o", "out.csv", **more).stderr
        return read_rows("out.csv")

    def column(self, name, *words, **more):
        return [row[name] for row in self.label(*words, **more)]

    def assert_told(self, *parts):
        for part in parts:
            self.assertIn(part, self.notices)

    def assert_like(self, path, *words, **more):
        """The file gives the map of Alpha and Beta."""
        rows = self.label(path, *words, **more)
        self.assertEqual([(round(float(row["page_x"])), round(float(row["page_y"])), row["placed"]) for row in rows], [(318, 30, "1"), (1282, 970, "1")], path)
        self.assertIn("Alpha", rows[0].values())

    def assert_refused_in_little_memory(self, path, *parts):
        """A sanitizer reserves more addresses than the cap allows."""
        cap = 700 << 20
        limit = None if SANITIZED else lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        said = self.placard("solve", path, "--threads", 1, "--placement", "auto", status=1, preexec_fn=limit).stderr
        for part in parts:
            self.assertIn(part, said)

    def write_zip(self, name, members):
        with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
        return name
