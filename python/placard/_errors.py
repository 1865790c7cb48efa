"""The library's failures as exceptions, and its notices as warnings."""
import sys
import warnings
from types import FrameType
from typing import Optional


class Error(Exception):
    """Any failure that the library reports."""


class InputError(Error, ValueError):
    """A file or an array is damaged, contradictory or past a limit."""


class UsageError(Error, ValueError):
    """An option is unknown, or has a bad value."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class OutOfMemoryError(Error, MemoryError):
    """The problem does not fit in the memory at hand."""


class UnavailableError(Error, RuntimeError):
    """This build or this machine lacks the feature."""


class Notice(UserWarning):
    """A guess, an option that does nothing, or labels that found no room."""


BY_STATUS: dict[int, type[Error]] = {1: InputError, 2: UsageError, 3: FileError, 4: OutOfMemoryError, 5: UnavailableError}


def warn(message: str) -> None:
    """The warning names the caller's line, and not one of this package."""
    frame: Optional[FrameType] = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Notice, stacklevel=level)
