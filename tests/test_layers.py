"""Includes point one way: down the table of docs/architecture.md, and never in a circle within a folder."""
import graphlib
import re
import unittest

from harness import ROOT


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

    def test_no_modules_include_each_other(self):
        self.assertGreater(len(list(graphlib.TopologicalSorter(includes()).static_order())), 50)  # raises on a cycle


if __name__ == "__main__":
    unittest.main()
