"""The C API of placard.h. ctypes releases the interpreter lock during each call."""
import ctypes
import os
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Optional

import numpy as np

from ._errors import BY_STATUS, Error

PROGRESS = ctypes.CFUNCTYPE(None, c_void_p, c_double, c_double)
NOTICE = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
REALS = np.ctypeslib.ndpointer(np.float64, flags="C")
WHOLES = np.ctypeslib.ndpointer(np.uint32, flags="C")

# Each function's result, and its arguments after the handle.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "free": (None,),
    "error": (c_char_p,),
    "set": (c_int, c_char_p, c_char_p),
    "read": (c_int, c_char_p),
    "load_graph": (c_int, c_size_t, WHOLES, c_size_t, WHOLES),
    "load_points": (c_int, c_size_t, REALS, REALS, REALS, REALS),
    "load_column": (c_int, c_char_p, REALS),
    "add_obstacles": (c_int, c_size_t, WHOLES, REALS),
    "solve": (c_int,),
    "prove": (c_int,),
    "request_stop": (None,),
    "on_progress": (None, PROGRESS, c_void_p),
    "on_notice": (None, NOTICE, c_void_p),
    "points": (c_size_t,),
    "positions": (c_int, WHOLES),
    "boxes": (c_int, REALS),
    "leaders": (c_int, REALS),
    "minzooms": (c_int, REALS),
    "trace": (c_size_t, REALS, c_size_t),
    "report": (c_char_p,),
    "write": (c_int, c_char_p),
    "can_write": (c_int, c_char_p),
}


def load() -> ctypes.CDLL:
    """The wheel's own library; or in a checkout, that of the build which PLACARD_LIBRARY names."""
    own = Path(__file__).with_name("libplacard.so")
    library = ctypes.CDLL(str(own) if own.exists() else os.environ.get("PLACARD_LIBRARY", str(own)))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, "placard_" + name)
        function.restype, function.argtypes = result, [c_void_p, *arguments]
    library.placard_new.restype = c_void_p
    library.placard_version.restype = library.placard_describe.restype = c_char_p
    library.placard_describe.argtypes = [c_char_p, c_size_t, c_char_p]
    return library


LIBRARY = load()


def version() -> str:
    return str(LIBRARY.placard_version().decode())


def describe(table: str, row: int, field: str) -> Optional[str]:
    text = LIBRARY.placard_describe(table.encode(), row, field.encode())
    return None if text is None else str(text.decode())


class Handle:
    """It is freed with its last reference, so one thread may ask for a stop while another ends its work."""

    def __init__(self) -> None:
        self.free = LIBRARY.placard_free
        self.pointer = LIBRARY.placard_new()
        if not self.pointer:
            raise MemoryError()

    def __del__(self) -> None:
        self.free(self.pointer)

    def ask(self, name: str, *arguments: object) -> Any:
        return getattr(LIBRARY, "placard_" + name)(self.pointer, *arguments)

    def call(self, name: str, *arguments: object) -> None:
        """For the functions that return a status."""
        status = self.ask(name, *arguments)
        if status:
            raise BY_STATUS.get(status, Error)(self.ask("error").decode(errors="replace"))
