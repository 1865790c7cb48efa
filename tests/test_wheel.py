"""The README's Python example, in fresh virtual environments outside the checkout."""
import os
import re
import shutil
import sys
import textwrap
from pathlib import Path

import harness
from harness import PLACES, ROOT, Case

harness.need_modules("numpy", "matplotlib", "skbuild", "pip", "wheel", "ensurepip")
os.environ.pop("PLACARD_MODULE_DIR", None)
os.environ["SKBUILD_CONFIGURE_OPTIONS"] = "-DCMAKE_C_FLAGS_RELEASE=-O0"  # builds in a third of the time
OFFLINE = "--no-build-isolation", "--no-index", "--no-deps", "--no-cache-dir", "--disable-pip-version-check"


class Installed(Case):
    def setUp(self):
        super().setUp()
        for name in ("cmake", "kernels", "parallel", "python", "src"):
            shutil.copytree(ROOT / name, Path("source", name))
        for name in ("CMakeLists.txt", "LICENSE", "MANIFEST.in", "README.md", "pyproject.toml", "setup.py"):
            shutil.copy(ROOT / name, "source")
        self.call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env")

    def assert_works(self):
        shutil.rmtree("source")
        example = textwrap.dedent(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1])
        self.assertLessEqual(len(example.splitlines()), 6)
        self.call("env/bin/python", "-c", example)
        self.assertEqual(Path("plot.png").read_bytes()[1:4], b"PNG")
        with_modules = f"import placard; print(placard.__file__, placard.prove('{PLACES}', size=(9000, 6000), time_limit=1, output='a.gpkg').report['bound'])"
        self.assertRegex(self.call("env/bin/python", "-c", with_modules).stdout, r"/env/.* 1\d\d\d$")

    def test_from_a_wheel(self):
        self.call(sys.executable, "-m", "pip", "wheel", *OFFLINE, "./source")
        self.call("env/bin/python", "-m", "pip", "install", *OFFLINE, *Path().glob("placard-*.whl"))
        self.assert_works()

    def test_from_a_git_url(self):
        for words in (("init",), ("add", "."), ("-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "All")):
            self.call("git", "-C", "source", *words)
        self.call("env/bin/python", "-m", "pip", "install", *OFFLINE, f"git+file://{os.getcwd()}/source")
        self.assert_works()


if __name__ == "__main__":
    harness.main("git", "gis.so", "text.so", "solver")
