"""placard-mpi under a real mpirun."""
import json
import os
import shlex
import signal
import subprocess
from pathlib import Path

import harness
from harness import BUILD, Case, read_rows, wait_until

PROGRAM = BUILD / "placard-mpi"
MPIRUN = ("mpirun", "--oversubscribe", "--bind-to", "none")


class Ranks(Case):
    def on(self, ranks, *words, **more):
        return json.loads(self.call(*MPIRUN, "-np", ranks, PROGRAM, *words, "--json", **more).stdout)

    def each(self, *commands, **more):
        """Starts a rank for each command. mpirun's own form for this, with `:`, crashes in Debian 13's Open MPI."""
        cases = "".join(f"{rank}) exec {shlex.join(map(str, words))};; " for rank, words in enumerate(commands))
        return self.call(*MPIRUN, "-np", len(commands), "sh", "-c", f"case $OMPI_COMM_WORLD_RANK in {cases}esac", **more)

    def test_any_number_of_ranks_gives_one_valid_answer_and_more_do_better(self):
        self.generate("a.dat", 4000, "--page", "1300x1000")
        words, values = ("solve", "a.dat", "--effort", "fast"), []
        for ranks in (1, 2, 3, 8):
            report = self.on(ranks, *words, "-o", f"{ranks}.sol")
            self.assertEqual(report["ranks"], ranks)
            self.assert_counts(report, "a.dat", f"{ranks}.sol")
            values.append(report["free"])
        self.assertTrue(values[0] < values[1] < values[3], values)
        self.assertEqual(report["message_bytes"], 4000 * 2 // 8)
        self.placard(*words, "-o", "plain.sol")
        self.assert_same_bytes("1.sol", "plain.sol")
        self.on(3, *words, "--threads", 2, "-o", "tcp.sol", env={**os.environ, "OMPI_MCA_btl": "self,tcp"})
        self.assert_same_bytes("3.sol", "tcp.sol")

    def test_islands_are_repeatable_and_beat_the_best_of_as_many_lone_runs(self):
        self.generate("a.dat", 1200, "--page", "792x612")
        for algorithm, settings, migration in (("loga", ["population=20"], ["migrants=3", "topology=ring"]), ("tabu", [], ["interval=2"]),
                                               ("mixed", ["population=20", "m=40"], [])):
            words = ["solve", "a.dat", "--effort", "fast", "--threads", 1, *(f"--set={setting}" for setting in settings)]
            reports = [self.on(4, *words, "--algorithm", algorithm, *(f"--set={setting}" for setting in migration), "-o", name) for name in ("a.sol", "b.sol")]
            self.assert_same_bytes("a.sol", "b.sol")
            self.assert_counts(reports[0], "a.dat", "a.sol")
            if algorithm != "mixed":
                self.assertGreater(reports[0]["free"], max(self.report(*words, "--algorithm", algorithm, "--seed", seed)["free"] for seed in range(4)))

    def test_other_ranks_need_no_files(self):
        Path("elsewhere").mkdir()
        words = [PROGRAM, "solve", self.generate("a.csv", 400), "--priority", "id", "--size", "300x300", "--effort", "fast", "--checkpoint", "c", "-o",
                 "out.csv"]
        elsewhere = ["env", "--chdir=elsewhere", *words]
        self.each(words, elsewhere, elsewhere)
        self.assertEqual((len(read_rows("out.csv")), os.listdir("elsewhere")), (400, []))

    def test_a_target_stops_all_ranks_even_those_far_from_it(self):
        self.generate("a.dat", 1000)
        words = [PROGRAM, "solve", "a.dat", "--target", 850, "--time-limit", 4000, "--set", "interval=0", "--json"]
        done = self.each(*[[*words, "--algorithm", "descent"]] * 4, words)
        self.assertEqual(json.loads(done.stdout)["ending"], "target")
        self.assertEqual(self.on(3, "solve", "a.dat", "--target", 850)["ending"], "target")
        self.assertEqual(self.on(8, "solve", "a.dat", "--time-limit", 2)["placed"], 1000)

    def test_a_stalled_rank_holds_nobody_up_and_a_checkpoint_resumes_on_other_ranks(self):
        self.generate("a.dat", 3000)
        words = ("solve", "a.dat", "--checkpoint", "c", "--checkpoint-interval", 0, "--algorithm", "tabu", "-o", "a.sol")
        process = self.start(*MPIRUN, "-np", 3, PROGRAM, *words, "--time-limit", 4000, "--json")
        wait_until(Path("c").exists, "a checkpoint")
        ranks = {int(Path(f"/proc/{pid}/environ").read_text().split("OMPI_COMM_WORLD_RANK=")[1][0]): int(pid)
                 for pid in subprocess.check_output(["pgrep", "-P", str(process.pid)], text=True).split()}
        os.kill(ranks[2], signal.SIGSTOP)
        try:
            versions = set()
            wait_until(lambda: versions.add(Path("c").read_bytes()) or len(versions) > 8, "further steps")
        finally:
            os.kill(ranks[2], signal.SIGCONT)
        os.kill(ranks[1], signal.SIGTERM)  # one rank's signal ends all
        stopped = json.loads(process.communicate(timeout=90)[0])
        self.assertEqual((process.returncode, stopped["ending"]), (143, "stopped"))
        self.assert_counts(stopped, "a.dat", "a.sol")
        resumed = self.on(2, *words, "--time-limit", 0.5)
        self.assertTrue(resumed["resumes"] == 1 and resumed["free"] >= stopped["free"])

    def test_an_error_on_any_rank_gives_one_message(self):
        good = [PROGRAM, "solve", self.generate("a.dat", 300)]
        for first, last, status, cause in (([PROGRAM, "solve", "none.dat"], good, 1, "none.dat: cannot open"),
                                           (good, [*good, "--speed"], 2, "no option --speed"),
                                           (good, [*good, "--set", "q=1"], 2, "rank 2: --set q=1"),
                                           (good, [*good, "--algorithm", "tabu", "--set", "starts=65536", "--set", "iterations=x"], 2, "rank 2:"),
                                           ([*good, "-o", "no/a.sol"], [*good, "-o", "no/a.sol"], 1, "cannot write")):
            done = self.each(first, first, last, status=status)
            self.assertEqual(done.stderr.count("placard: "), 1, done.stderr)
            self.assertIn(cause, done.stderr)

    def test_ranks_divide_a_nodes_cores(self):
        self.generate("a.dat", 50)
        self.assertEqual(self.on(2, "solve", "a.dat")["threads"], max(self.report("solve", "a.dat")["threads"] // 2, 1))

    def test_a_web_map_is_solved_by_the_first_rank(self):
        words = "solve", self.generate("a.csv", 300, "--page", "80x80"), "--degrees", "--zoom", "0-4"
        self.assertEqual(self.on(2, *words, "-o", "ranks.csv")["value"], self.report(*words, "-o", "alone.csv")["value"])
        self.assert_same_bytes("ranks.csv", "alone.csv")

    def test_a_proof_over_ranks_is_the_proof_of_one(self):
        if harness.missing("solver"):
            self.skipTest("the solver is not built")
        self.generate("a.dat", 450)
        for method in ("clique", "lagrangean"):
            words = ("prove", "a.dat", "--algorithm", "greedy", "--set", f"method={method}", "--set", "passes=3")
            alone, together = self.report(*words), self.on(3, *words)
            self.assertEqual((alone["bound"], alone["free"]), (together["bound"], together["free"]))
        words = "prove", self.generate("waves.dat", 500, "--page", "420x320"), "--objective", "select", "--algorithm", "greedy"
        self.assertTrue(self.report(*words, "-o", "1.sol")["optimal"] and self.on(3, *words, "-o", "3.sol")["optimal"])
        self.assert_same_bytes("1.sol", "3.sol")
        self.on(3, "prove", "a.dat", "--algorithm", "greedy", "--checkpoint", "c")
        self.assertTrue(self.on(2, "prove", "a.dat", "--algorithm", "greedy", "--checkpoint", "c", "--set", "passes=0")["optimal"])


if __name__ == "__main__":
    harness.main("placard-mpi", "mpirun")
