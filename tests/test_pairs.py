"""All pairs of features. A feature is a kind of input, or an option with a value; options come from placard_describe.

PLACARD_PAIRS is the share of the pairs to try, from 0 to 1, or words that a pair's name must have, such as "scene leaders".
PLACARD_PAIRS_SEED gives other places and another share, and lets two options meet on another kind of input."""
import ctypes
import itertools
import json
import math
import os
import random
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import harness
from harness import BUILD, Case, read_rows
from pairs_inputs import LARGE_CROWD, SMALL_CROWD, Input, to_degrees, write_inputs
from pairs_judge import Fault, Judge, expect, judge_labeling

SEED = int(os.environ.get("PLACARD_PAIRS_SEED", 1))
SELECTION = os.environ.get("PLACARD_PAIRS", "0.2")
REFUSALS = (1, 2, 5)  # PLACARD_BAD_INPUT, PLACARD_BAD_USAGE and PLACARD_UNAVAILABLE
COUNTS = ("points", "placed", "free", "overlaps", "value", "unmet", "position_cost", "levels", "layers")
SHAPE = ("id", "placed", "x0", "y0", "x1", "y1", "leader_x", "leader_y", "stacked_text", "label_outline")
BASE = {"effort": "fast", "threads": "1"}
SLOW = {("effort", "normal"), ("effort", "best"), ("positions", "32")}  # these get a smaller crowd
TIME_LIMITS = {"time-limit", "total-time"}
os.environ["OMP_WAIT_POLICY"] = "passive"  # idle threads would spin while Python judges

# A value in braces is a field of the input. A form that is missing here, such as NAME, says too little to choose a value by.
BY_FORM = {"": ["true", "false"], "N": ["3"], "SECONDS": ["0", "100"], "VALUE": ["5"], "WxH": ["500x400"], "SIZE": ["6"], "DISTANCE": ["25"],
           "COLUMN": ["number"], "SIZE|COLUMN": ["9", "number"], "COLOR": ["navy"], "COLOR|COLUMN": ["paint"], "SIZE|COLOR": ["2"],
           "SYSTEM": ["EPSG:3857"], "X0,Y0,X1,Y1": ["{extent}"], "FIRST-LAST": ["6-11"], "ZOOM": ["9.5"], "KEY=VALUE": ["sweeps=3"]}
BY_NAME = {"start": ["plain.csv", "earlier.sol"], "checkpoint": ["run.checkpoint"], "obstacles": ["{obstacles}"], "font": ["DejaVu Serif Bold"],
           "positions": ["2", "4", "8", "16", "32", "S,C,NW"], "layer": ["towns"], "encoding": ["ISO-8859-1"], "label-size": ["44x12"],
           "repeat": ["150"], "distinct": ["60"], "x": ["across"], "y": ["up"], "text": ["alias"], "id": ["code"],
           "priority": ["priority"], "weight": ["weight"], "require": ["require"], "pin": ["pin"]}


class Refusal(Exception):
    pass


class Library:
    def __init__(self, name):
        self.c = ctypes.CDLL(str(BUILD / name), ctypes.RTLD_GLOBAL)
        self.c.placard_new.restype = ctypes.c_void_p
        for function in (self.c.placard_describe, self.c.placard_error, self.c.placard_report):
            function.restype = ctypes.c_char_p

    def describe(self, table, field):
        texts = (self.c.placard_describe(table.encode(), ctypes.c_size_t(row), field.encode()) for row in itertools.count())
        return [text.decode() for text in itertools.takewhile(lambda text: text is not None, texts)]

    def call(self, handle, function, *texts):
        status = getattr(self.c, f"placard_{function}")(handle, *(text.encode() for text in texts))
        message = self.c.placard_error(handle).decode()
        if status in REFUSALS:
            raise Refusal(message)
        expect(status == 0, f"{function} ends with status {status}: {message}")

    def new_handle(self):
        return ctypes.c_void_p(self.c.placard_new())

    def run(self, source, options, command, outputs=()):
        """As the command line would. `command` is a function's name and its arguments."""
        handle = self.new_handle()
        try:
            for name, value in options.items():
                self.call(handle, "set", name, value)
            self.call(handle, "read", source)
            self.call(handle, *command)
            for output in outputs:
                self.call(handle, "write", output)
            return json.loads(self.c.placard_report(handle))
        finally:
            self.c.placard_free(handle)


class Team(Library):
    """The library on one rank of Open MPI."""

    def new_handle(self):
        handle = super().new_handle()
        world = ctypes.c_char.in_dll(self.c, "ompi_mpi_comm_world")
        expect(self.c.placard_mpi_attach(handle, ctypes.byref(world)) == 0, "MPI does not start")
        return handle


def serve_as_rank(path):
    """Solves each job of a file, so that one launch does for all pairs with --split."""
    team = Team("libplacard-mpi.so")
    for job in json.loads(Path(path).read_text()):
        os.chdir(job["folder"])
        try:
            answer = team.run(job["source"], job["options"], ["solve"], job["outputs"])
        except (Refusal, Fault) as failure:
            answer = {"failure": str(failure)}
        if os.environ["OMPI_COMM_WORLD_RANK"] == "0":
            Path("ranks.json").write_text(json.dumps(answer))
    team.c.MPI_Finalize()


def samples_of(library, name, form, default):
    if name == "algorithm":
        values = library.describe("algorithms", "name")
    elif re.fullmatch(r"[a-z0-9]+(\|[a-z0-9]+)+", form):
        values = form.split("|")
    else:
        values = BY_NAME.get(name) or BY_FORM.get(form)
    expect(values, f"--{name} has the form {form}, for which test_pairs.py has no sample")
    return [value for value in values if value != BASE.get(name, default)]


def list_settings(library):
    table = zip(*(library.describe("options", field) for field in ("name", "value", "default")))
    return [(name, value) for name, form, default in table for value in samples_of(library, name, form, default)]


@dataclass
class Pair:
    source: Input
    settings: tuple

    def __str__(self):
        return " ".join([self.source.name, *(f"--{name}={value}" for name, value in self.settings)])


def list_pairs(inputs, settings):
    """Two options meet on one of the inputs, which the seed chooses. Most options do something to the first."""
    meeting = inputs[(SEED - 1) % len(inputs)]
    pairs = [Pair(source, (setting,)) for source in inputs for setting in settings]
    return pairs + [Pair(meeting, both) for both in itertools.combinations(settings, 2) if both[0][0] != both[1][0]]


def select(pairs):
    if re.fullmatch(r"[0-9.]+", SELECTION):
        return random.Random(SEED).sample(pairs, round(float(SELECTION) * len(pairs)))
    return [pair for pair in pairs if all(word in str(pair) for word in SELECTION.split())]


class Trial:
    """One pair, in the current folder."""

    def __init__(self, library, pair):
        self.library = library
        self.pair = pair
        self.source = pair.source
        self.given = {name: value.format(**vars(pair.source)) for name, value in pair.settings}
        self.options = {**BASE, **self.given}
        self.has_map = pair.source.name != "graph"
        self.has_levels = self.has_map and "zoom" in self.given
        self.is_timed = bool(TIME_LIMITS & set(self.given))
        self.formats = [".sol"] if not self.has_map else [".csv", ".svg"] if self.has_levels else [".csv", ".sol", ".svg"]
        self.found = []  # the report of each search

    def outputs(self, stem):
        return [stem + extension for extension in self.formats]

    def run(self, command, outputs=(), **changes):
        options = {name: value for name, value in {**self.options, **changes}.items() if value is not None}
        return self.library.run(self.source.path, options, command, outputs)

    def search(self, stem, command="solve", resumes=False, **changes):
        if "checkpoint" in self.given and not resumes:
            Path(self.given["checkpoint"]).unlink(missing_ok=True)
        report = self.run([command], self.outputs(stem), **changes)
        self.found.append(report)
        return report

    def write_start(self):
        """The placements know nothing of the other feature. A labeling is only for its own problem."""
        start = self.given.get("start")
        if start == "plain.csv":
            source = self.source.path if self.has_map else str(Path(self.source.path).with_name("points.csv"))
            self.library.run(source, BASE, ["solve"], [start])
        elif start and self.has_levels:
            Path(start).write_text("0\n" * len(self.source.rows))
        elif start:
            self.run(["solve"], [start], start=None, checkpoint=None, seed="7")

    def judge(self, stem, report):
        if self.has_map:
            counts = Judge(self.source, self.options, stem + ".csv").check()
        else:
            counts = judge_labeling(self.source, self.options, stem + ".sol")
        for key, count in counts.items():
            expect(math.isclose(report[key], count), f"{stem}: the report has {key} {report[key]}, and the output {count}")

    def check_agrees(self, stem, report):
        for path in self.outputs(stem):
            if path.endswith(".svg"):
                continue
            checked = self.run(["check", path])
            for key in COUNTS:
                expect(checked.get(key) == report.get(key), f"check of {path} has {key} {checked.get(key)}, and the report {report.get(key)}")

    def expect_same_bytes(self, stem):
        for first, second in zip(self.outputs("first"), self.outputs(stem)):
            expect(Path(first).read_bytes() == Path(second).read_bytes(), f"{first} and {second} differ")

    def expect_no_worse(self, report, before, what):
        """Priorities and layers may cost value, so a search with those need not keep it."""
        if "priority" in self.given or self.source.name == "scene":
            return
        sign = -1 if report["objective"] == "overlaps" else 1
        scores = [(-each["unmet"], sign * each["value"]) for each in (report, before)]
        expect(scores[0] >= scores[1], f"{what} has the value {report['value']}, after {before['value']}")

    def try_threads(self):
        for threads in sorted({"1", "2"} - {self.options["threads"]}):
            report = self.search(f"threads{threads}", threads=threads)
            if self.is_timed:
                self.judge(f"threads{threads}", report)
            else:
                self.expect_same_bytes(f"threads{threads}")

    def try_resuming(self, first):
        if "checkpoint" in self.given:
            report = self.search("resumed", resumes=True)
            self.judge("resumed", report)
            self.expect_no_worse(report, first, "the resumed run")

    def try_start(self, first):
        """A web map takes no start. From a labeling, or with --hold=false, any label may move."""
        if self.has_levels:
            return
        report = self.search("again", start=self.outputs("first")[0])
        if not self.has_map or self.given.get("hold") == "false":
            self.judge("again", report)
            self.expect_no_worse(report, first, "the run with --start")
            return
        for before, after in zip(read_rows("first.csv"), read_rows("again.csv")):
            shapes = [[row.get(column) for column in SHAPE] for row in (before, after)]
            expect(shapes[0] == shapes[1], f"--start moves {shapes[0]} to {shapes[1]}")

    def try_proof(self):
        """A web map has no proofs. A bound is for the labelings that meet the most requirements."""
        if self.has_levels:
            return
        proof = self.search("proof", "prove", split=None)
        self.judge("proof", proof)
        sign = -1 if proof["objective"] == "overlaps" else 1
        for report in self.found:
            expect(report["unmet"] > proof["unmet"] or sign * proof["bound"] >= sign * report["value"],
                   f"the bound is {proof['bound']}, and a search found {report['value']}")
            expect(not proof["optimal"] or report["unmet"] >= proof["unmet"], "a search meets more requirements than the optimum")

    def solve(self):
        """The report, or None after a refusal that names an option."""
        try:
            self.write_start()
            return self.search("first")
        except Refusal as refusal:
            named = set(re.findall(r"--([a-z-]+)", str(refusal)))
            expect(named & set(self.library.describe("options", "name")), f"the refusal names no option: {refusal}")
            return None

    def try_all(self, report):
        self.judge("first", report)
        self.check_agrees("first", report)
        self.try_threads()
        self.try_resuming(report)
        self.try_start(report)
        self.try_proof()

    def job_for_ranks(self):
        if "checkpoint" in self.given:
            Path(self.given["checkpoint"]).unlink(missing_ok=True)
        return {"folder": os.getcwd(), "source": self.source.path, "options": self.options, "outputs": self.outputs("ranks")}

    def compare_ranks(self):
        report = json.loads(Path("ranks.json").read_text())
        expect(report.get("ranks") == 2, f"on two ranks: {report}")
        self.judge("ranks", report)
        if not self.is_timed:
            self.expect_same_bytes("ranks")


class Pairs(Case):
    def setUp(self):
        super().setUp()
        self.folder = Path.cwd()
        self.library = Library("libplacard.so")
        self.inputs = write_inputs(self.folder / "large", SEED, LARGE_CROWD)
        self.small_inputs = write_inputs(self.folder / "small", SEED, SMALL_CROWD)
        self.inputs_in_degrees = write_inputs(self.folder / "degrees", SEED, SMALL_CROWD, locate=to_degrees)
        self.settings = list_settings(self.library)
        self.faults = []

    def inputs_for(self, pair):
        """What --degrees says of an input must be true."""
        if ("degrees", "true") in pair.settings and pair.source.name in ("points", "scene"):
            return self.inputs_in_degrees
        return self.small_inputs if SLOW & set(pair.settings) else self.inputs

    def open_trial(self, pair):
        folder = self.folder / re.sub(r"\W+", "_", str(pair))
        folder.mkdir()
        os.chdir(folder)
        source = self.inputs_for(pair)[self.inputs.index(pair.source)]
        return Trial(self.library, Pair(source, pair.settings))

    def attempt(self, trial, step, *arguments):
        try:
            return step(*arguments)
        except (Fault, Refusal) as failure:
            self.faults.append(f"{trial.pair}: {failure}")
            return None

    def try_ranks(self, jobs):
        path = self.write(self.folder / "jobs.json", json.dumps([job for _, job in jobs]))
        self.call("mpirun", "--oversubscribe", "--bind-to", "none", "-np", 2, sys.executable, harness.ROOT / "tests" / "test_pairs.py", "--rank", path)
        for trial, job in jobs:
            os.chdir(job["folder"])
            self.attempt(trial, trial.compare_ranks)

    def test_each_input_is_crowded(self):
        for source in self.inputs:
            report = self.open_trial(Pair(source, ())).solve()
            self.assertLess(report["free"], report["points"] - 2, source.name)

    def test_each_option_is_accepted_with_some_input(self):
        """Or else its sample is wrong, and all its pairs would pass as refusals."""
        accepted = set()
        for source, setting in itertools.product(self.inputs, self.settings):
            if setting[0] not in accepted and self.open_trial(Pair(source, (setting,))).solve():
                accepted.add(setting[0])
        self.assertEqual(accepted, set(self.library.describe("options", "name")))

    def test_an_option_of_an_unknown_form_fails(self):
        with self.assertRaisesRegex(Fault, "--tilt"):
            samples_of(self.library, "tilt", "ANGLE", "")

    def test_the_judge_finds_a_label_that_was_shown_by_hand(self):
        trial = self.open_trial(Pair(next(source for source in self.inputs if source.name == "boxes"), ()))
        report = trial.solve()
        rows = read_rows("first.csv")
        hidden = next(row for row in rows if row["reason"] == "blocked")
        first_box = next(row for row in read_rows(trial.source.path) if row["id"] == hidden["id"])
        hidden.update({side: first_box[side] for side in ("x0", "y0", "x1", "y1")}, placed="1")
        self.write_rows("first.csv", rows)
        with self.assertRaisesRegex(Fault, "labels overlap"):
            trial.judge("first", report)

    def test_each_pair_is_refused_or_keeps_all_promises(self):
        pairs = select(list_pairs(self.inputs, self.settings))
        self.assertTrue(pairs)
        solved = 0
        jobs = []
        for pair in pairs:
            trial = self.open_trial(pair)
            report = self.attempt(trial, trial.solve)
            if not report:
                continue
            solved += 1
            self.attempt(trial, trial.try_all, report)
            if trial.given.get("split") == "true":
                jobs.append((trial, trial.job_for_ranks()))
        if jobs:
            self.try_ranks(jobs)
        print(f"{len(self.inputs) + len(self.settings)} features, {len(pairs)} pairs, {len(pairs) - solved} refused, {len(jobs)} on two ranks")
        if self.faults:
            self.fail("\n".join(["", *self.faults]))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--rank"]:
        serve_as_rank(sys.argv[2])
    else:
        harness.main("libplacard-mpi.so", "mpirun", "solver", "gis.so", "text.so")
