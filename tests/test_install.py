"""An installed placard, used from outside the checkout."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import harness
from harness import BUILD, PLACES, ROOT, Case

os.environ.pop("PLACARD_MODULE_DIR", None)
EXAMPLES = ROOT / "examples"
TOWNS = "3 of 3 labels placed"


class Installed(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="placard-prefix-")
        cls.addClassCleanup(folder.cleanup)
        subprocess.run(["cmake", "--install", BUILD, "--prefix", folder.name], check=True, stdout=subprocess.DEVNULL)
        cls.prefix = Path(folder.name)
        cls.libraries = next(cls.prefix.rglob("libplacard.a")).parent

    def flags(self, *words):
        return self.call("pkg-config", "--cflags", "--libs", *words, env={**os.environ, "PKG_CONFIG_PATH": str(self.libraries / "pkgconfig")}).stdout.split()

    def test_the_program_finds_its_modules(self):
        self.call(self.prefix / "bin" / "placard", "solve", shutil.copy(PLACES, "a.csv"), "--effort", "fast", "-o", "map.png", "-o", "map.gpkg")
        self.assertEqual(Path("map.png").read_bytes()[1:4], b"PNG")
        self.assertIn("optimal", self.call(self.prefix / "bin" / "placard", "prove", self.generate("a.dat", 400)).stdout)
        done = self.call(shutil.copy(self.prefix / "bin" / "placard", "./lone"), "solve", "a.csv", status=1, env={**os.environ, "PLACARD_MODULE_DIR": "."})
        self.assertIn("needs placard's module text.so", done.stderr)

    def test_the_libraries_export_the_public_api_and_nothing_else(self):
        declared = set(re.findall(r"^PLACARD_API .*?(placard_\w+)\(", (self.prefix / "include" / "placard.h").read_text(), re.M))
        for library, flag, more in (("libplacard.so.1", "-D", set()), ("libplacard.a", "-g", set()), ("libplacard-mpi.so.1", "-D", {"placard_mpi_attach"})):
            lines = self.call("nm", flag, "--defined-only", self.libraries / library).stdout.splitlines()
            self.assertEqual({line.split()[2] for line in lines if len(line.split()) == 3}, declared | more)

    def test_the_library_has_no_mutable_globals_and_never_prints_or_exits(self):
        symbols = self.call("objdump", "-t", self.libraries / "libplacard.a").stdout
        self.assertEqual(re.findall(r" O \.(?:data|bss|tbss|tdata)(?:\.rel(?:\.local)?)?\t.*", symbols), [])
        self.assertEqual(re.findall(r"\*UND\*.* (?:exit|abort|printf|fprintf|puts|perror|stderr|stdout|__assert_fail)$", symbols, re.M), [])

    def test_the_example_builds_with_pkg_config(self):
        self.call("cc", "-std=c99", "-Wall", "-Werror", EXAMPLES / "label.c", "-o", "label", *self.flags("placard"), f"-Wl,-rpath,{self.libraries}")
        self.assertIn(TOWNS, self.call("./label").stdout)
        self.call("./label", PLACES, "map.svg")
        self.assertIn("Zermatt", Path("map.svg").read_text())
        self.call("cc", EXAMPLES / "label.c", "-o", "static", *(flag.replace("-lplacard", "-l:libplacard.a") for flag in self.flags("--static", "placard")))
        self.assertIn(TOWNS, self.call("./static").stdout)

    def test_the_example_of_the_first_release_builds_and_runs(self):
        self.call("cc", "-std=c99", "-Wall", "-Werror", ROOT / "tests/stored/release-1/label.c", "-o", "label", *self.flags("placard"),
                  f"-Wl,-rpath,{self.libraries}")
        self.assertIn(TOWNS, self.call("./label").stdout)

    def test_the_example_builds_with_find_package(self):
        self.call("cmake", "-S", shutil.copytree(EXAMPLES, "example"), "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "build")
        for program in ("build/label", "build/label-static"):
            self.assertIn(TOWNS, self.call(program).stdout)

    def test_two_teams_solve_on_their_own_communicators(self):
        self.call("mpicc", EXAMPLES / "teams.c", "-o", "teams", *self.flags("placard-mpi"), f"-Wl,-rpath,{self.libraries}")
        lines = self.call("mpirun", "--oversubscribe", "-np", 5, "./teams", self.generate("a.dat", 500)).stdout.splitlines()
        self.assertEqual(sorted(re.sub(r"\d+ free", "some free", line) for line in lines), ["free: some free on 3 ranks", "select: some free on 2 ranks"])

    def test_the_manual_and_the_completion_know_the_options(self):
        self.assertIn(r"\-\-time\-limit", (self.prefix / "share/man/man1/placard.1").read_text())
        for words, expected in (("so", "solve"), ("solve --time-l", "--time-limit"), ("solve --objective s", "select"), ("solve --algorithm po", "popmusic")):
            script = f"source {self.prefix}/share/bash-completion/completions/placard; COMP_WORDS=(placard {words}); COMP_CWORD={len(words.split())}"
            self.assertEqual(self.call("bash", "-c", script + '; _placard; echo "${COMPREPLY[@]}"').stdout.strip(), expected)

    def test_the_debian_package_holds_a_working_program(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", os.getcwd())
        package, = Path().glob("placard_*.deb")
        self.assertIn("libgdal", self.call("dpkg-deb", "--field", package, "Depends").stdout)
        self.call("dpkg-deb", "--extract", package, "root")
        self.assertIn("1415 points", self.call("root/usr/bin/placard", "solve", PLACES, "--effort", "fast", "-o", "a.geojson").stdout)


if __name__ == "__main__":
    harness.main("placard-mpi", "gis.so", "text.so", "solver", "dpkg-shlibdeps", "mpicc")
