"""Includes point one way: down the table of docs/architecture.md, and never in a circle within a folder.
The core includes only itself and standard C."""
import graphlib
import re
import unittest

from harness import ROOT

# Those of C17 that the core has a use for. <threads.h> is optional, and <signal.h> and <locale.h> concern a whole process.
STANDARD_HEADERS = {f"{name}.h" for name in """assert ctype errno float inttypes limits math stdalign stdarg stdatomic stdbool
    stddef stdint stdio stdlib string time""".split()}
OTHER_HEADERS = {"src/base/threads.h": {"omp.h"}, "src/base/clock.c": {"windows.h"}, "kernels/neon.c": {"arm_neon.h"},
                 "kernels/avx2.c": {"immintrin.h"}, "kernels/avx512.c": {"immintrin.h"}}


def core_files():
    """The files in the folders of the core's table. Their subfolders belong to the host."""
    table = (ROOT / "docs" / "architecture.md").read_text().split("| Core | Job |")[1].split("| Host | Job |")[0]
    folders = re.findall(r"^\| `([\w/]+)/` \|", table, re.M)
    files = {path for folder in folders for path in (ROOT / folder).iterdir() if path.is_file()}
    return files | {ROOT / "src" / "include" / "placard.h"}


def includes():
    """For each module, which is a header with its source, the modules that it includes."""
    found = {}
    for path in (path for folder in ("kernels", "parallel", "src") for path in (ROOT / folder).rglob("*.[ch]")):
        name = str(path.relative_to(ROOT).with_suffix("")).removeprefix("src/")
        found.setdefault(name, set()).update(set(re.findall(r'#include "(\w+/[\w/]+)\.h"', path.read_text())) - {name})
    return found


class Layers(unittest.TestCase):
    def test_a_folder_includes_only_those_above_it_in_the_table(self):
        order = re.findall(r"^\| `(?:src/)?(\w+)/` \|", (ROOT / "docs" / "architecture.md").read_text(), re.M)
        for name, others in includes().items():
            for other in others:
                self.assertLessEqual(order.index(other.split("/")[0]), order.index(name.split("/")[0]), f"{name} includes {other}")

    def test_the_core_includes_no_header_of_the_host(self):
        core = core_files()
        self.assertGreater(len(core), 100)
        for path in core:
            for header in re.findall(r'#\s*include "(.+?)"', path.read_text()):
                places = {folder / header for folder in (path.parent, ROOT, ROOT / "src", ROOT / "src" / "include")}
                self.assertTrue(places & core, f"{path} includes {header}")

    def test_the_core_includes_only_standard_headers_and_the_few_named(self):
        for path in core_files():
            allowed = STANDARD_HEADERS | OTHER_HEADERS.get(str(path.relative_to(ROOT)), set())
            self.assertEqual(set(re.findall(r"#\s*include <(.+?)>", path.read_text())) - allowed, set(), path)

    def test_no_modules_include_each_other(self):
        self.assertGreater(len(list(graphlib.TopologicalSorter(includes()).static_order())), 50)  # raises on a cycle


if __name__ == "__main__":
    unittest.main()
