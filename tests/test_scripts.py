"""instances/fetch, the benchmark command, and studies without Slurm."""
import functools
import gzip
import hashlib
import http.server
import json
import os
import platform
import shutil
import sys
import threading
import xml.etree.ElementTree as xml
from pathlib import Path

import harness
from harness import BUILD, ROOT, Case, read_rows

os.environ.update(PLACARD_BIN=str(BUILD), PLACARD_LAUNCHER="mpirun --oversubscribe --bind-to none", no_proxy="127.0.0.1")


class Scripts(Case):
    def script(self, path, *words, **more):
        return self.call(sys.executable, ROOT / path, *words, **more)

    def test_fetch_copies_or_downloads_and_verifies(self):
        Path("copies/set").mkdir(parents=True)
        self.write("copies/set/a.dat.gz", gzip.compress(b"first"))
        self.write("copies/b.dat", "second")
        server = http.server.HTTPServer(("127.0.0.1", 0), functools.partial(http.server.SimpleHTTPRequestHandler, directory=os.path.abspath("copies")))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.shutdown)
        self.write_rows("manifest.csv", [{"file": f"set/{name}.dat", "sha256": hashlib.sha256(content).hexdigest(),
                                          "url": f"http://127.0.0.1:{server.server_port}/{url}"}
                                         for name, content, url in (("a", b"first", "set/a.dat.gz"), ("b", b"second", "b.dat"))])
        for folder, words in (("copied", ["--from", "copies"]), ("downloaded", [])):
            self.assertIn("2 of 2", self.script("instances/fetch", "--manifest", "manifest.csv", "--into", folder, *words).stdout)
            self.assertEqual([Path(folder, "set", name).read_text() for name in ("a.dat", "b.dat")], ["first", "second"])
        self.write("copies/b.dat", "tampered")
        self.assertIn("set/b.dat: its checksum is wrong", self.script("instances/fetch", "--manifest", "manifest.csv", "--into", "bad", status=1).stderr)
        self.assertEqual(os.listdir("bad/set"), ["a.dat"])

    def test_the_benchmark_reports_what_the_runs_did(self):
        values = [self.report("solve", self.generate("d1000_01.dat", 1000), "--algorithm", "hillclimb", "--seed", seed)["free"] for seed in (1, 2)]
        self.assertIn("| d1000_01 ", self.script("bench/run.py", "d1000_01.dat", "--seeds", 2, "--csv", "b.csv", "--", "--algorithm", "hillclimb").stdout)
        row, = read_rows("b.csv")
        self.assertEqual((int(row["best"]), float(row["mean"]), row["best-known"]), (max(values), sum(values) / 2, "939"))
        self.assertGreater(float(row["peak MB"]), 1)

    if platform.machine() == "x86_64" and shutil.which("gcc"):
        def test_the_simulation_counts_instructions_exactly(self):
            """A pass has five instructions, and one more if it is odd. The flags of `test` must outlive the counting at a label."""
            loop = r"\n.L901:\n\ttest $1, %0\n.L902:\n\tjz .L903\n\tnop\n.L903:\n\tnop\n\tdec %0\n\tjnz .L901"
            self.write("spin.c", f'void spin(long passes) {{ __asm__ volatile("{loop}" : "+r"(passes)); }}')
            self.write("main.c", """#include <stdio.h>
                #include <stdlib.h>
                long instructions_counted[16], sum;
                void spin(long passes);
                int main(int count, char **words) {
                    spin(atol(words[1]));
                    for (int i = 0; i < 16; i++) sum += instructions_counted[i];
                    printf("%ld", sum);
                }""")
            self.script("bench/simulated/count_instructions.py", "gcc", "-O2", "-o", "spin.o", "-c", "spin.c")
            self.call("gcc", "main.c", "spin.o", "-o", "spin")
            few, many = (int(self.call("./spin", passes).stdout) for passes in (1000, 3000))
            self.assertEqual(many - few, 2000 * 5 + 1000)

    def test_a_batch_runs_only_what_is_missing(self):
        words = ("slurm/study.py", "batch", "my runs", self.generate("a.dat", 1000), "--algorithms", "greedy,hillclimb", "--seeds", "1-2", "--local",
                 "--jobs", 2)
        self.assertIn("4 of 4", self.script(*words).stdout)
        Path("my runs/a.hillclimb.1x1.2.json").unlink()
        self.assertIn("1 of 4", self.script(*words).stdout)
        self.assertIn("other options", self.script(*words, "--", "--objective", "select", status=1).stderr)
        self.write("my runs/notes.json", "[]")
        self.assertIn("notes.json: left out", self.script("slurm/report.py", "my runs").stderr)
        values = [json.loads(path.read_text())["free"] for path in Path("my runs").glob("a.hillclimb.*.json")]
        row = read_rows("my runs/summary.csv")[1]
        self.assertEqual((row["algorithm"], int(row["runs"]), int(row["best"]), float(row["mean"])), ("hillclimb", 2, max(values), sum(values) / 2))

    def test_a_failed_run_leaves_no_record(self):
        self.assertIn("ended with status 1", self.script("slurm/study.py", "batch", "runs", self.write("a.dat", "1 x"), "--local", status=1).stderr)
        self.assertEqual(list(Path("runs").glob("*.json")), [])

    def test_scaling_studies_give_their_plots(self):
        self.script("slurm/study.py", "strong", "strong", self.generate("a.dat", 1000), "--target", 840, "--ranks", "1,2", "--threads", "1,2", "--local")
        self.script("slurm/study.py", "weak", "weak", "--points", 300, "--threads", "1,2", "--local")
        for folder, shapes in (("strong", 4), ("weak", 2)):
            self.script("slurm/report.py", folder)
            rows = read_rows(f"{folder}/summary.csv")
            self.assertEqual([(row["reached"], float(row["speed-up"]) > 0) for row in rows], [("1", True)] * shapes)
            for name in ("speed-up", "efficiency", "convergence"):
                self.assertIn(name if name != "convergence" else "seconds", "".join(xml.parse(f"{folder}/{name}.svg").getroot().itertext()))

    def test_split_studies_plot_time_and_memory(self):
        self.script("slurm/study.py", "strong", "strong", self.generate("a.csv", 5000), "--split", "--ranks", "1,2", "--local", "--", "--effort", "fast")
        self.script("slurm/study.py", "weak", "weak", "--points", 2500, "--split", "--ranks", "1,2", "--local", "--", "--effort", "fast")
        self.assert_same_bytes("strong/a.auto.1x1.1.sol", "strong/a.auto.2x1.1.sol")
        for folder in ("strong", "weak"):
            self.script("slurm/report.py", folder)
            self.assertEqual([float(row["MB a rank"]) > 1 and float(row["efficiency"]) > 0 for row in read_rows(f"{folder}/summary.csv")], [True, True])
            for name, axis in (("time", "seconds"), ("efficiency", "efficiency"), ("memory", "MB a rank")):
                self.assertIn(axis, "".join(xml.parse(f"{folder}/{name}.svg").getroot().itertext()))

    def test_a_record_of_format_version_1_is_read(self):
        stored = (ROOT / "tests" / "stored" / "1.json").read_text()
        self.write("1.json", stored)
        self.script("slurm/report.py", ".")
        self.assertEqual(int(read_rows("summary.csv")[0]["best"]), json.loads(stored)["free"])


if __name__ == "__main__":
    harness.main("placard-mpi", "mpirun", "gnuplot", "time")
