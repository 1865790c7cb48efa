"""The scripts of slurm/, submitted to a real one-node Slurm that listens on loopback alone."""
import getpass
import json
import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import harness
from harness import BUILD, ROOT, Case, wait_until

os.environ["PATH"] += ":/usr/sbin"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def ask(*words):
    return subprocess.run(words, capture_output=True, text=True, timeout=60).stdout.strip()


def configuration(home):
    host = socket.gethostname().split(".")[0]
    return f"""ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={free_port()}
SlurmdPort={free_port()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={getpass.getuser()}
SlurmdUser={getpass.getuser()}
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MaxArraySize=6
MailProg=/bin/true
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=node Default=YES
"""


class Slurm(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="placard-slurm-")
        cls.addClassCleanup(folder.cleanup)
        home = Path(folder.name)
        (home / "slurm.conf").write_text(configuration(home))
        (home / "munge.key").touch(0o600)
        (home / "munge.key").write_bytes(os.urandom(128))
        os.environ.update(SLURM_CONF=str(home / "slurm.conf"), PLACARD_BIN=str(BUILD))
        munged = ["munged", "--foreground", "--force",
                  *(f"--{name}={home}/munge.{name.split('-')[0]}" for name in ("socket", "key-file", "pid-file", "seed-file"))]
        for command in (munged, ["slurmctld", "-D"], ["slurmd", "-D", "-N", "node"]):
            daemon = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            cls.addClassCleanup(daemon.wait)
            cls.addClassCleanup(daemon.terminate)
            wait_until((home / "munge.socket").exists, "munge")
        wait_until(lambda: ask("sinfo", "--noheader", "--format=%t") == "idle", "the node")

    def setUp(self):
        super().setUp()
        self.addCleanup(self.wait_for_empty_queue)
        self.addCleanup(ask, "scancel", "--me")
        self.generate("a.dat", 2000)

    def wait_for_empty_queue(self):
        wait_until(lambda: not ask("squeue", "--noheader"), "the queue to empty")

    def study(self, *words):
        return self.call(sys.executable, ROOT / "slurm" / "study.py", *words).stdout

    def warn_and_release(self, job, stem):
        """Sends the signal that precedes the time limit, and skips the wait that follows a requeue."""
        wait_until(Path(f"{stem}.checkpoint").exists, "a checkpoint")
        self.call("scancel", "--batch", "--signal=USR1", job)
        wait_until(lambda: ask("squeue", "--noheader", "--array", "--format=%T", "--jobs", job) == "PENDING", "the requeue")
        self.assertEqual(json.loads(Path(f"{stem}.part.json").read_text())["ending"], "stopped")
        self.assertFalse(Path(f"{stem}.json").exists())
        self.call("scontrol", "update", f"JobId={job}", "StartTime=now+3")  # slurmd refuses a job in the second that it ended

    def test_an_array_runs_once_and_again_only_what_is_missing(self):
        words = ("batch", "runs", "a.dat", "--algorithms", "auto,falp", "--seeds", "1-2")
        self.assertIn("4 of 4", self.study(*words, "--sbatch=--hold"))
        self.assertIn("0 of 4", self.study(*words))  # they are queued
        self.call("scontrol", "release", Path("runs/a.auto.1x1.1.job").read_text().split("_")[0])
        self.wait_for_empty_queue()
        Path("runs/a.falp.1x1.2.json").unlink()
        self.assertIn("1 of 4", self.study(*words))
        self.wait_for_empty_queue()
        for path in Path("runs").glob("*.sol"):
            self.assert_counts(json.loads(path.with_suffix(".json").read_text()), "a.dat", path)
        self.assertEqual(len(list(Path("runs").glob("*.json"))), 4)

    def test_the_last_task_of_an_array_requeues_itself_alone(self):
        self.study("batch", "runs", "a.dat", "--seeds", "1-2", "--", "--time-limit", 5, "--checkpoint-interval", 0)
        self.warn_and_release(Path("runs/a.auto.1x1.2.job").read_text(), "runs/a.auto.1x1.2")
        self.wait_for_empty_queue()
        self.assertEqual([json.loads(Path(f"runs/a.auto.1x1.{seed}.json").read_text())["resumes"] for seed in (1, 2)], [0, 1])

    def test_a_hybrid_job_checkpoints_requeues_and_finishes(self):
        job = self.call("sbatch", "--parsable", "--ntasks=2", "--cpus-per-task=2", ROOT / "slurm" / "job.sbatch", "runs/hybrid", "solve", "a.dat",
                        "--threads", 2, "--time-limit", 5, "--checkpoint-interval", 0).stdout.strip()
        self.warn_and_release(job, "runs/hybrid")
        self.wait_for_empty_queue()
        record = json.loads(Path("runs/hybrid.json").read_text())
        self.assertEqual([record[key] for key in ("ranks", "threads", "resumes", "ending")], [2, 2, 1, "time-limit"])
        self.assert_counts(record, "a.dat", "runs/hybrid.sol")

    def test_a_split_job_counts_its_tasks_by_node_and_resumes(self):
        self.write("job", f"#!/bin/bash\nunset SLURM_NTASKS SLURM_NPROCS\nexec bash {ROOT}/slurm/job.sbatch \"$@\"\n")
        job = self.call("sbatch", "--parsable", "--requeue", "--ntasks-per-node=3", "job", "runs/split", "solve", self.generate("a.csv", 9000), "--split",
                        "--time-limit", 4, "--checkpoint-interval", 0).stdout.strip()
        self.warn_and_release(job, "runs/split")
        self.wait_for_empty_queue()
        record = json.loads(Path("runs/split.json").read_text())
        self.assertEqual([record[key] for key in ("ranks", "resumes", "ending")], [3, 1, "time-limit"])
        self.assertEqual(self.report("check", "a.csv", "runs/split.sol")["placed"], record["placed"])

    def test_an_array_that_is_too_large_is_explained(self):
        words = (sys.executable, ROOT / "slurm" / "study.py", "batch", "runs", "a.dat", "--seeds", "1-8", "--sbatch=--hold")
        self.assertIn("smaller --array-size", self.call(*words, status=1).stderr)
        self.assertEqual(self.call(*words, "--array-size", 5).stdout.count("submitted"), 2)

    def test_a_scaling_study_submits_each_shape(self):
        self.assertEqual(self.study("strong", "runs", "a.dat", "--target", 1600, "--ranks", "1,2").count("submitted"), 2)
        self.wait_for_empty_queue()
        self.assertEqual([json.loads(Path(f"runs/a.auto.{ranks}x1.1.json").read_text())["ranks"] for ranks in (1, 2)], [1, 2])


if __name__ == "__main__":
    harness.main("placard-mpi", "slurmctld", "slurmd", "munged")
