"""Builds the Python package: scikit-build runs CMake, and cmake/Wheel.cmake says what goes into the wheel."""
import re
from pathlib import Path

from skbuild import setup

setup(version=re.findall(r"project\(placard VERSION (\S+)", Path("CMakeLists.txt").read_text())[0],
      packages=["placard"], package_dir={"": "python"}, package_data={"placard": ["py.typed"]}, include_package_data=False,
      cmake_install_dir="python/placard", cmake_args=["-DPLACARD_MPI=OFF", "--no-warn-unused-cli"])
