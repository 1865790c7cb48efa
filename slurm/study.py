#!/usr/bin/env python3
"""Batches and scaling studies of placard, through Slurm or on this machine.

Each run leaves FOLDER/NAME.json, .sol and .log. The same command again starts only the runs that have no record
and are not queued. Options after -- go to placard.
"""
import argparse
import concurrent.futures
import itertools
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
LARGEST_ARRAY = 1000  # within Slurm's default MaxArraySize


@dataclass(frozen=True)
class Run:
    stem: Path
    ranks: int
    threads: int
    arguments: tuple[str, ...]

    def file(self, ending: str) -> Path:
        return self.stem.with_name(self.stem.name + ending)


def numbers(text: str) -> list[int]:
    """1,2,4 or 1-100."""
    ranges = [[int(end) for end in part.split("-")] for part in text.split(",")]
    return sorted({number for ends in ranges for number in range(ends[0], ends[-1] + 1)})


def find_programs() -> Path:
    on_path = shutil.which("placard")
    folders = [os.environ.get("PLACARD_BIN"), HERE.parent / "build", HERE.parents[2] / "bin" if len(HERE.parents) > 2 else None,
               Path(on_path).parent if on_path else None]
    for folder in folders:
        if folder and Path(folder, "placard").is_file():
            return Path(folder).resolve()
    sys.exit("study: there is no placard program; build it, or set PLACARD_BIN to its folder")


def make_run(options: argparse.Namespace, instance: Path, algorithm: str, shape: tuple[int, int], seed: int, *extra: str) -> Run:
    if not instance.is_file():
        sys.exit(f"study: {instance}: there is no such file")
    name = re.sub(r"[^\w.-]", "_", re.sub(r"\.\w+(\.gz)?$", "", instance.name))
    arguments = ("solve", str(instance.resolve()), "--algorithm", algorithm, "--seed", str(seed), "--threads", str(shape[1]))
    return Run(options.folder / f"{name}.{algorithm}.{shape[0]}x{shape[1]}.{seed}", *shape, (*arguments, *extra, *options.placard))


def plan_weak(options: argparse.Namespace, shape: tuple[int, int]) -> list[Run]:
    """A generated map that grows with the cores, and without --split, as its target what one default run reaches."""
    points = options.points * shape[0] * shape[1]
    instance, reference = options.folder / f"weak-{points}.dat", options.folder / f"weak-{points}.target"
    placard = str(find_programs() / "placard")
    if options.split:
        table = instance.with_suffix(".csv")
        if not table.exists():
            subprocess.run([placard, "generate", "--points", str(points), "-o", table, "--quiet"], check=True)
        return [make_run(options, table, algorithm, shape, seed) for algorithm, seed in itertools.product(options.algorithms, options.seeds)]
    if not reference.exists():
        subprocess.run([placard, "generate", "--points", str(points), "-o", instance, "--quiet"], check=True)
        objective = [word for pair in zip(options.placard, options.placard[1:]) if pair[0] == "--objective" for word in pair]
        report = subprocess.check_output([placard, "solve", instance, "--seed", "0", "--json", *objective])
        reference.write_text(str(json.loads(report)["value"]))
    return [make_run(options, instance, algorithm, shape, seed, "--target", reference.read_text())
            for algorithm, seed in itertools.product(options.algorithms, options.seeds)]


def plan(options: argparse.Namespace) -> list[Run]:
    shapes = list(itertools.product(options.ranks, options.threads))
    if options.kind == "weak":
        return [run for shape in shapes for run in plan_weak(options, shape)]
    extra = ("--target", options.target) if options.kind == "strong" and options.target else ()
    runs = [make_run(options, *choice, *extra) for choice in itertools.product(options.instances, options.algorithms, shapes, options.seeds)]
    if len({run.stem for run in runs}) < len(set(runs)):
        sys.exit("study: two instances have the same name; give them a folder each")
    return list(dict.fromkeys(runs))


def write_arguments(runs: list[Run]) -> None:
    """A run's name does not hold all of its options, so a folder keeps to those that its runs were started with."""
    for run in runs:
        text, path = "".join(word + "\0" for word in run.arguments), run.file(".arguments")
        if (run.file(".json").exists() or run.file(".checkpoint").exists()) and path.exists() and path.read_text() != text:
            sys.exit(f"study: {run.stem} was run with other options; use another folder")
    for run in runs:
        run.file(".arguments").write_text("".join(word + "\0" for word in run.arguments))


def run_here(run: Run, environment: dict[str, str]) -> bool:
    alone = {key: value for key, value in environment.items() if not key.startswith("SLURM_")}
    with run.file(".log").open("a") as log:
        status = subprocess.run(["bash", HERE / "job.sbatch", run.stem, *run.arguments], stdin=subprocess.DEVNULL, stdout=log,
                                stderr=log, env={**alone, "PLACARD_RANKS": str(run.ranks)}).returncode
    if status:
        print(f"study: {run.stem.name} ended with status {status}; see {run.file('.log')}", file=sys.stderr)
    return status == 0


def queued_jobs() -> set[str]:
    return set(subprocess.check_output(["squeue", "--me", "--noheader", "--array", "--format=%i"], text=True).split())


def explain_refusal(message: str, count: int) -> str:
    if "Invalid job array specification" in message:
        return f"study: an array of {count} runs is larger than this site's MaxArraySize; give a smaller --array-size"
    if re.search("MaxSubmit|submit limit|temporarily unavailable", message):
        return (f"study: this site does not let you queue {count} more jobs. Those submitted so far go on; give an --array-size within the limit, "
                "and run the same command again when the queue is shorter")
    return "study: sbatch failed; without Slurm, add --local"


def submit(runs: list[Run], options: argparse.Namespace, environment: dict[str, str]) -> None:
    """One array of runs that have the same shape."""
    with tempfile.NamedTemporaryFile("w", dir=options.folder, prefix="array-", suffix=".list", delete=False) as listing:
        listing.writelines(f"{run.stem}\n" for run in runs)
    command = ["sbatch", "--parsable", f"--array=0-{len(runs) - 1}", f"--ntasks={runs[0].ranks}", f"--cpus-per-task={runs[0].threads}",
               f"--output={options.folder}/slurm-%A.out", *shlex.split(options.sbatch), str(HERE / "job.sbatch"), "--list", listing.name]
    done = subprocess.run(command, text=True, env=environment, capture_output=True)
    sys.stderr.write(done.stderr)
    if done.returncode:
        Path(listing.name).unlink()
        sys.exit(explain_refusal(done.stderr, len(runs)))
    job = done.stdout.strip().split(";")[0]
    for index, run in enumerate(runs):
        run.file(".job").write_text(f"{job}_{index}")
    print(f"submitted job {job}: {len(runs)} runs of {runs[0].ranks} ranks x {runs[0].threads} threads")


def parse(words: list[str]) -> argparse.Namespace:
    split = words.index("--") if "--" in words else len(words)
    parser = argparse.ArgumentParser(description=__doc__)
    kinds = parser.add_subparsers(dest="kind", required=True)
    for kind, summary in (("batch", "every instance with every algorithm and seed"),
                          ("strong", "the time to one target on more and more cores"),
                          ("weak", "the time to a target on a map that grows with the cores")):
        command = kinds.add_parser(kind, help=summary, description=summary)
        command.add_argument("folder", type=lambda text: Path(text).resolve())
        if kind == "weak":
            command.add_argument("--points", type=int, default=20000, help="for each core (default 20000)")
        else:
            command.add_argument("instances", type=Path, nargs="+" if kind == "batch" else 1)
        if kind == "strong":
            command.add_argument("--target", help="the value to reach; needed without --split")
        command.add_argument("--algorithms", type=lambda text: text.split(","), default=["auto"], metavar="A,B")
        command.add_argument("--seeds", type=numbers, default=[1], metavar="1-100")
        command.add_argument("--ranks", type=numbers, default=[1], metavar="1,2,4")
        command.add_argument("--threads", type=numbers, default=[1], metavar="1,2,4", help="of each rank")
        command.add_argument("--sbatch", default="", metavar="OPTIONS", help="such as --sbatch='--time=30 --partition=short'")
        command.add_argument("--split", action="store_true", help="the ranks divide the map; a scaling study then times a fixed effort")
        command.add_argument("--array-size", type=int, default=LARGEST_ARRAY, metavar="N", help=f"most runs in one job array (default {LARGEST_ARRAY})")
        command.add_argument("--local", action="store_true", help="run on this machine, as is done anyway without sbatch")
        command.add_argument("--jobs", type=int, default=1, help="runs at once on this machine")
    options = parser.parse_args(words[:split])
    options.placard = words[split + 1:]
    options.split |= "--split" in options.placard
    if options.array_size < 1:
        parser.error("--array-size must be at least 1")
    if options.kind == "strong" and not (options.target or options.split):
        parser.error("a strong study needs --target or --split")
    if options.split and "--split" not in options.placard:
        options.placard.append("--split")
    if options.kind != "batch" and not options.split and not any(word.startswith("--time-limit") for word in options.placard):
        options.placard += ["--time-limit", "600"]
    return options


def main() -> int:
    options = parse(sys.argv[1:])
    options.folder.mkdir(parents=True, exist_ok=True)
    environment = {**os.environ, "PLACARD_BIN": str(find_programs())}
    local = options.local or not shutil.which("sbatch")
    runs = plan(options)
    write_arguments(runs)
    queued = set() if local else queued_jobs()
    missing = [run for run in runs if not run.file(".json").exists() and not (run.file(".job").exists() and run.file(".job").read_text() in queued)]
    print(f"{len(missing)} of {len(runs)} runs to start", flush=True)
    if local:
        with concurrent.futures.ThreadPoolExecutor(options.jobs) as pool:
            return 0 if all(list(pool.map(lambda run: run_here(run, environment), missing))) else 1
    for shape in sorted({(run.ranks, run.threads) for run in missing}):
        alike = [run for run in missing if (run.ranks, run.threads) == shape]
        for first in range(0, len(alike), options.array_size):
            submit(alike[first:first + options.array_size], options, environment)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"study: {error.cmd[0]} failed" + ("; without Slurm, add --local" if error.cmd[0] in ("squeue", "sbatch") else ""))
    except KeyboardInterrupt:
        sys.exit(130)
