"""Solving a file, a graph or arrays."""
import os
from dataclasses import dataclass
from typing import Any, Callable, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._library import Handle
from ._options import Options, encode
from ._result import Result, read_result
from ._running import Progress, Run

Path = Union[str, "os.PathLike[str]"]
Outputs = Union[Path, Sequence[Path]]


@dataclass(frozen=True, eq=False)
class Graph:
    """Point p has counts[p] candidates, best first. They are numbered from 0 through all points, and `pairs` has two for each conflict."""

    counts: ArrayLike
    pairs: ArrayLike


def run(command: str, load: Callable[[Handle], None], output: Outputs, progress: Progress, given: dict[str, Any]) -> Result:
    options = Options(given)
    paths = [encode(os.fspath(path)) for path in ([output] if isinstance(output, (str, os.PathLike)) else output)]

    def work(handle: Handle) -> Result:
        options.set_texts(handle)
        load(handle)
        options.load_arrays(handle)
        for path in paths:
            handle.call("can_write", path)
        handle.call(command)
        for path in paths:
            handle.call("write", path)
        return read_result(handle)

    return Run(work, progress).complete()


def loader_of(problem: Union[Path, Graph]) -> Callable[[Handle], None]:
    if not isinstance(problem, Graph):
        path = encode(os.fspath(problem))
        return lambda handle: handle.call("read", path)
    counts = _arrays.wholes("counts", _arrays.column("counts", problem.counts))
    pairs = _arrays.wholes("pairs", _arrays.pairs("pairs", problem.pairs))
    return lambda handle: handle.call("load_graph", len(counts), counts, len(pairs), pairs)


def solve(path: Union[Path, Graph], *, output: Outputs = (), progress: Progress = None, **options: Any) -> Result:
    """Labels a file of any format that the command line reads, or a Graph.

    `output` names files to write, as -o does. `progress` is True, or a function of the seconds and the best value so far.
    """
    return run("solve", loader_of(path), output, progress, options)


def prove(path: Union[Path, Graph], *, output: Outputs = (), progress: Progress = None, **options: Any) -> Result:
    """As `solve`. It works on a proof too, and the report always has a `bound`."""
    return run("prove", loader_of(path), output, progress, options)


def label(x: ArrayLike, y: ArrayLike, width: ArrayLike, height: ArrayLike, *, output: Outputs = (), progress: Progress = None,
          **options: Any) -> Result:
    """Places a box of each width and height around its point, in page units with y upwards.

    One number may stand for all widths, or all heights. A point with a missing coordinate or a size of 0 gets no label.
    Where a flag takes a column, its option takes an array. `obstacles` takes files, or paths as arrays of x and y.
    """
    across = _arrays.column("x", x)
    count = np.size(across)
    columns = across, _arrays.column("y", y, count), _arrays.column("width", width, count), _arrays.column("height", height, count)
    return run("solve", lambda handle: handle.call("load_points", count, *columns), output, progress, options)
