"""The command line's contract, on conflict graphs."""
import gzip
import json
import os
import pty
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import harness
from harness import PLACARD, ROOT, Case, read_dat, read_sol, wait_until

PAIR = "2\n2\n2 2 3\n1 1\n2 1 4\n1 3\n"  # the first positions of two points overlap
METHODS = ("auto", "popmusic", "tabu", "falp", "loga", "copyga", "anneal", "hillclimb", "greedy", "descent")


class Solve(Case):
    def test_the_report_matches_a_recount_under_each_objective(self):
        self.generate("a.dat.gz", 1500, "--page", "792x612")
        for objective in ("free", "select", "overlaps"):
            report = self.report("solve", "a.dat.gz", "--objective", objective, "--effort", "fast", "-o", "a.sol")
            self.assert_counts(report, "a.dat.gz", "a.sol")
            self.assertEqual(report["overlaps"] if objective == "select" else report["points"] - report["placed"], 0)
            self.assertEqual([report[key] for key in ("objective", "algorithm", "seed", "ranks")], [objective, "auto", 1, 1])
            self.assertEqual(self.report("check", "a.dat.gz", "a.sol", "--objective", objective)["value"], report["value"])

    def test_threads_and_kernels_do_not_change_the_bytes(self):
        self.generate("a.dat", 6000)
        for objective in ("free", "select", "overlaps"):
            common = ("solve", "a.dat", "--objective", objective, "--effort", "fast")
            self.placard(*common, "--threads", 1, "-o", "one.sol")
            for variant in ("--threads=2", "--threads=3", "--threads=8", "--kernels=scalar", "--bind=cores"):
                self.placard(*common, variant, "-o", "other.sol")
                self.assert_same_bytes("one.sol", "other.sol")
        self.placard(*common, "--seed", 2, "-o", "other.sol")
        self.assertNotEqual(read_sol("one.sol"), read_sol("other.sol"))

    def test_batches_of_one_region_do_not_depend_on_threads_either(self):
        self.generate("a.dat", 700, "--page", "600x400")
        for threads in (1, 3):
            self.placard("solve", "a.dat", "--set", "sweeps=2", "--threads", threads, "-o", f"{threads}.sol")
        self.assert_same_bytes("1.sol", "3.sol")

    def test_the_default_threads_respect_the_environment(self):
        self.write("a.dat", PAIR)
        for name, value, expected in (("OMP_NUM_THREADS", "5", 5), ("SLURM_CPUS_PER_TASK", "1", 1)):
            self.assertEqual(self.report("solve", "a.dat", env={**os.environ, name: value})["threads"], expected)
        first = min(os.sched_getaffinity(0))
        self.assertEqual(self.report("solve", "a.dat", preexec_fn=lambda: os.sched_setaffinity(0, {first}))["threads"], 1)
        self.assertEqual(self.report("solve", "a.dat", env={**os.environ, "OMP_PROC_BIND": "true"})["threads"], self.report("solve", "a.dat")["threads"])

    def test_threads_count_cores_and_not_hyperthreads(self):
        self.write("a.dat", PAIR)
        machine = {**os.environ, "HWLOC_SYNTHETIC": "package:2 numa:1 core:3 pu:2"}
        self.assertEqual(self.report("solve", "a.dat", env=machine)["threads"], 6)

    def test_every_method_obeys_a_target_and_a_start(self):
        self.generate("a.dat", 300, "--page", "400x300")
        good = self.report("solve", "a.dat", "-o", "good.sol")["free"]
        for method in METHODS:
            with self.subTest(method):
                common = ("solve", "a.dat", "--algorithm", method)
                self.assertEqual(self.report(*common, "--target", 50, "--time-limit", 400)["ending"], "target")
                self.assertGreaterEqual(self.report(*common, "--effort", "fast", "--start", "good.sol")["free"], good)

    def test_a_time_limit_alone_is_used_up_and_with_an_effort_is_a_cap(self):
        self.generate("a.dat", 300, "--page", "400x300")
        for method in ("auto", "tabu", "hillclimb"):
            self.assertEqual(self.report("solve", "a.dat", "--algorithm", method, "--time-limit", 0.2)["ending"], "time-limit")
        self.assertEqual(self.report("solve", "a.dat", "--time-limit", 400, "--effort", "fast")["ending"], "finished")
        self.assertEqual(self.report("solve", "a.dat", "--time-limit", 0)["placed"], 300)

    def test_preferences_break_ties(self):
        self.report("solve", self.write("a.dat", PAIR), "--preferences", "-o", "a.sol")
        self.assertEqual(sorted(read_sol("a.sol")), [1, 2])

    def test_a_terminal_gets_a_progress_line(self):
        self.generate("a.dat", 1000)
        ours, theirs = pty.openpty()
        process = subprocess.Popen([PLACARD, "solve", "a.dat", "--time-limit", "400"], stdout=subprocess.DEVNULL, stderr=theirs)
        self.assertIn(b"best so far", os.read(ours, 4096))
        process.terminate()
        self.assertEqual(process.wait(), 143)
        self.assertEqual(self.placard("solve", "a.dat", "--time-limit", 0.4).stderr, "")

    def test_a_plain_solve_loads_no_large_library(self):
        loaded = self.placard("solve", self.write("a.dat", PAIR), "-o", "a.sol", env={**os.environ, "LD_DEBUG": "files"}).stderr
        self.assertIn("libhwloc", loaded)
        self.assertNotRegex(loaded, "libgdal|libpango|libcairo|libmpi|libCbc")


class Reading(Case):
    def test_the_forms_of_a_dat_file_all_read_alike(self):
        self.generate("a.dat", 2500)  # several waves of pieces
        self.placard("solve", "a.dat", "--algorithm", "falp", "-o", "a.sol")
        text = Path("a.dat").read_text()
        lines = [line.split() for line in text.splitlines()]
        shuffled = "\n".join(" ".join([line[0], *random.Random(1).sample(line[1:], len(line) - 1)]) for line in lines)
        forms = {"published": "\r\n" + text.replace("\n", " \r\n"), "one line": " ".join(text.split()), "unsorted": shuffled, "mark": "\ufeff" + text,
                 "wide": text.encode("utf-16"), "two members": gzip.compress(text[:999].encode()) + gzip.compress(text[999:].encode())}
        for name, form in forms.items():
            with self.subTest(name):
                self.placard("solve", self.write("b.dat", form), "--algorithm", "falp", "-o", "b.sol")
                self.assert_same_bytes("a.sol", "b.sol")
        self.placard("solve", "/dev/stdin", "--algorithm", "falp", "-o", "b.sol", input=text)
        self.assert_same_bytes("a.sol", "b.sol")

    def test_bad_input_names_its_line_and_leaves_the_output_whole(self):
        self.write("old.sol", "precious")
        cases = [("", "a.dat:1: the file is empty"), (PAIR[:-3], "a.dat:6: the file ends within the list of candidate 4"),
                 (PAIR.replace("1 4", "1 5"), "a.dat:5: candidate 5 is out of range"), (PAIR.replace("1 4", "0 4"), "a.dat:5: candidate 0"),
                 (PAIR.replace("2 1 4", "1 4"), "a.dat:3: candidate 1 lists 3, which does not list it back"),
                 ("2000000000\n4\n0\n", "a.dat:1: a file of 15 bytes cannot hold"), ("1\n65\n", "a.dat:2: 65 positions"),
                 (PAIR.replace("1 1", "1 -1"), 'a.dat:4: "-1" is not a whole number'),
                 (PAIR.replace("1 1", "1 99999999999"), "a.dat:4: \"99999999999\" is too large"),
                 (PAIR + "7\n", "a.dat:7: numbers follow"), (gzip.compress(PAIR.encode())[:-12], "the gzip data is cut short")]
        for text, message in cases:
            with self.subTest(message):
                self.assert_refused(["solve", self.write("a.dat", text), "-o", "old.sol"], message)
        self.assert_refused(["solve", "none.dat"], "none.dat: cannot open")
        self.assertEqual(sorted(os.listdir()), ["a.dat", "old.sol"])
        self.assertEqual(Path("old.sol").read_text(), "precious")

    def test_an_error_deep_in_a_large_file_has_the_right_line(self):
        lines = Path(self.generate("a.dat", 4000)).read_text().splitlines()
        lines[12000] = lines[12000].rsplit(" ", 1)[0] + " 16001"
        self.assert_refused(["solve", self.write("a.dat", "\n".join(lines))], "a.dat:12001: candidate 16001 is out of range")

    def test_a_gzip_bomb_is_refused(self):
        self.assert_refused(["solve", self.write("a.dat.gz", gzip.compress(b" " * (1 << 24)) * 64)], "unzips to over 200 times")

    def test_input_past_the_memory_at_hand_is_refused(self):
        if harness.SANITIZED:
            self.skipTest("the sanitizer needs more address space than the limit")
        for words in (["generate", "--points", 2 * 10**8], ["generate", "--points", 50000, "--page", "1x1"]):
            done = self.placard(*words, "--threads", 2, "-o", "a.dat", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)))
            self.assertRegex(done.stderr, "MB are at hand|more than there is room for")

    def test_a_labeling_for_another_instance_is_refused(self):
        self.placard("solve", self.generate("a.dat", 50), "-o", "a.sol")
        self.assert_refused(["check", self.generate("b.dat", 50, "--seed", 2), "a.sol"], "a.sol:2: this labeling is for another instance")
        self.write("p.dat", PAIR)
        for text, message in (("1\n", "p.sol:1: only 1 entries"), ("1\n1\n1\n", "p.sol:3: more entries"), ("1\n3\n", "p.sol:2: candidate 3 is out of range"),
                              ("# placard labeling 3\n1\n1\n", "p.sol:1: this labeling has a format newer")):
            self.assert_refused(["solve", "p.dat", "--start", self.write("p.sol", text)], message)

    def test_check_fails_a_labeling_that_breaks_the_rule(self):
        self.write("a.dat", PAIR)
        for text, broken, fine in (("1\n1\n", "select", "free"), ("1\n0\n", "free", "select")):
            self.write("a.sol", text)
            self.assertFalse(self.report("check", "a.dat", "a.sol", "--objective", broken, status=1)["valid"])
            self.assertTrue(self.report("check", "a.dat", "a.sol", "--objective", fine)["valid"])


class Usage(Case):
    def test_wrong_usage_exits_with_2(self):
        self.write("a.dat", PAIR)
        for words, part in (([], "a command is needed"), (["label"], "not a command"), (["solve"], "missing"), (["solve", "a.dat", "--speed"], "no option"),
                            (["solve", "a.dat", "--seed"], "needs a value"), (["solve", "a.dat", "--time-limit", "-1"], "a number from 0"),
                            (["solve", "a.dat", "--algorithm", "best"], "auto, popmusic"), (["solve", "a.dat", "--set", "q=1"], "no such parameter"),
                            (["solve", "a.dat", "-o", "a.txt"], ".sol"), (["solve", "a.dat", "-o", "a.svg"], "no coordinates"),
                            (["export", "a.dat", "-o", "a.dat"], "this is the input"), (["generate", "-o", "b.dat"], "--points"),
                            (["solve", "a.dat", "--algorithm", "tabu", "--objective", "select"], "tabu cannot serve the objective select")):
            with self.subTest(part):
                self.assert_refused(words, part, status=2)

    def test_help_has_examples_and_the_manual_has_every_option(self):
        text = self.placard("--help").stdout
        self.assertIn("placard solve places.csv", text)
        self.assertRegex(self.placard("--version").stdout, r"^placard \d+\.\d+\.\d+\n$")
        manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
        options = {word for command in ("solve", "generate") for word in self.placard(command, "--help").stdout.split() if word[:2] == "--"}
        self.assertEqual([option for option in options if option.strip(",;:") not in manual], [])


class Writing(Case):
    def test_the_metis_graph_has_the_same_edges(self):
        self.placard("export", self.generate("a.dat", 200), "-o", "a.graph", "-o", "b.dat")
        header, *lines = Path("a.graph").read_text().splitlines()
        neighbours = read_dat("a.dat")[1]
        self.assertEqual(header, f"800 {sum(map(len, neighbours)) // 2} 10")
        self.assertEqual([[int(word) - 1 for word in line.split()] for line in lines], [[0, *others] for others in neighbours])
        self.assert_same_bytes("a.dat", "b.dat")

    def test_a_failed_write_leaves_the_old_file_and_the_other_outputs(self):
        self.generate("a.dat", 5000)
        self.write("old.sol", "precious")
        done = self.placard("solve", "a.dat", "--algorithm", "greedy", "-o", "old.sol", "-o", "a.json", status=1,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertIn("old.sol: cannot write", done.stderr)
        self.assertEqual(Path("old.sol").read_text(), "precious")
        self.assertEqual(sorted(os.listdir()), ["a.dat", "a.json", "old.sol"])
        os.symlink("/dev/full", "full.sol")
        self.assertIn("No space left", self.placard("solve", "a.dat", "--algorithm", "greedy", "-o", "full.sol", status=1).stderr)
        self.assert_refused(["solve", "a.dat", "--time-limit", 400, "-o", "no/folder.sol"], "no/folder.sol: cannot write")

    def test_a_closed_pipe_is_an_error_after_the_files_are_written(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run([PLACARD, "solve", self.write("a.dat", PAIR), "-o", "a.sol"], stdout=writer, stderr=subprocess.PIPE)
        self.assertEqual((done.returncode, len(read_sol("a.sol"))), (1, 2))
        self.assertIn(b"standard output", done.stderr)


class Checkpoints(Case):
    def run_until_saved(self, *words):
        """A long run, once its first checkpoint shows that it is searching."""
        Path("c").unlink(missing_ok=True)
        process = self.start(PLACARD, "solve", "a.dat", "--time-limit", 400, "--checkpoint", "c", "--checkpoint-interval", 0, "--json", *words)
        wait_until(Path("c").exists, "a checkpoint")
        return process

    def test_a_signal_writes_the_best_labeling_so_far(self):
        self.generate("a.dat", 1000)
        for method, number in zip(("auto", "popmusic", "tabu", "loga", "copyga", "anneal", "hillclimb", "descent"), (signal.SIGINT, signal.SIGTERM) * 4):
            with self.subTest(method):
                process = self.run_until_saved("--algorithm", method, "-o", "a.sol")
                process.send_signal(number)
                report = json.loads(process.communicate()[0])
                self.assertEqual((process.returncode, report["ending"]), (128 + number, "stopped"))
                self.assert_counts(report, "a.dat", "a.sol")

    def test_usr1_saves_and_the_run_goes_on(self):
        self.generate("a.dat", 1000)
        process = self.start(PLACARD, "solve", "a.dat", "--time-limit", 400, "--checkpoint", "c")
        wait_until(lambda: int(Path(f"/proc/{process.pid}/status").read_text().split("SigCgt:")[1].split()[0], 16) >> signal.SIGUSR1 - 1 & 1, "its handler")
        process.send_signal(signal.SIGUSR1)
        wait_until(Path("c").exists, "a checkpoint")
        self.assertIsNone(process.poll())

    def test_the_last_checkpoint_opens_after_kill_9(self):
        self.generate("a.dat", 1000)
        for moment in range(8):
            process = self.run_until_saved("--algorithm", "hillclimb")
            time.sleep(moment / 700)
            process.kill()
            process.wait()
            self.assertEqual(self.report("solve", "a.dat", "--time-limit", 0, "--checkpoint", "c")["resumes"], 1)

    def test_finished_work_is_not_done_again(self):
        self.generate("a.dat", 600, "--page", "600x400")
        for method in ("auto", "loga", "tabu"):
            words = ("solve", "a.dat", "--algorithm", method, "--effort", "fast", "--checkpoint", method)
            self.report(*words, "-o", "first.sol", "-o", "first.json")
            self.assertEqual(self.report(*words, "-o", "again.sol", "-o", "again.json")["resumes"], 1)
            self.assert_same_bytes("first.sol", "again.sol")
            self.assertEqual(*(json.loads(Path(name).read_text())["trace"] for name in ("first.json", "again.json")))

    def test_a_damaged_or_foreign_checkpoint_is_left_alone(self):
        self.placard("solve", self.generate("a.dat", 100), "--checkpoint", "c")
        good = Path("c").read_bytes()
        self.generate("b.dat", 100, "--seed", 2)
        for content, words, cause in ((good[:-20] + b"\7" + good[-19:], ["a.dat"], "checksum"), (good[:60], ["a.dat"], "cut short"),
                                      (b"notes", ["a.dat"], "not a placard checkpoint"), (good, ["b.dat"], "another instance"),
                                      (good, ["a.dat", "--objective", "select"], "another objective")):
            self.assert_refused(["solve", *words, "--checkpoint", self.write("c", content)], cause)
            self.assertEqual(Path("c").read_bytes(), content)


class HillClimber(Case):
    def test_the_rule_for_stopping_sets_the_result(self):
        words = "solve", self.generate("a.dat", 1000), "--algorithm", "hillclimb"
        at_once, usual, late = (self.report(*words, *more)["free"] for more in (["--set", "flatline=0"], [], ["--set", "flatline=0.5"]))
        self.assertTrue(at_once + 30 < usual < late - 30, (at_once, usual, late))


if __name__ == "__main__":
    harness.main()
