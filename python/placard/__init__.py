"""Label placement for maps and plots.

`annotate` labels matplotlib axes, `label` places boxes around points, and `solve` and `prove` take a file or a `Graph`.
Options are those of `placard solve --help`, with _ for -; `options()` lists them.
"""
from ._errors import Error, FileError, InputError, Notice, OutOfMemoryError, UnavailableError, UsageError
from ._library import version
from ._options import options
from ._plot import annotate
from ._result import Interrupted, Result
from ._solving import Graph, label, prove, solve

__all__ = ["Error", "FileError", "Graph", "InputError", "Interrupted", "Notice", "OutOfMemoryError", "Result", "UnavailableError", "UsageError",
           "annotate", "label", "options", "prove", "solve"]
__version__ = version()
