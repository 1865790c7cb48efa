"""Keyword arguments as the library's options. Their names and forms come from its own table."""
import difflib
import itertools
import os
from typing import Any, Mapping

import numpy as np

from . import _arrays
from ._errors import InputError, UsageError
from ._library import Handle, describe

POSITIONS = ("NE", "NW", "SE", "SW", "E", "W", "N", "S")
SEPARATORS = {"WxH": b"x", "X0,Y0,X1,Y1": b",", "FIRST-LAST": b"-", "2|4|8|16|32|NAME,...": b","}  # of the forms that have several parts


def read_table(field: str) -> dict[str, str]:
    names = itertools.takewhile(bool, (describe("options", row, "name") for row in itertools.count()))
    return {str(name).replace("-", "_"): describe("options", row, field) or "" for row, name in enumerate(names)}


FORMS = read_table("value")


def options() -> dict[str, str]:
    """Each option's name, and what it does."""
    return read_table("help")


def encode(value: Any) -> bytes:
    if isinstance(value, (bool, np.bool_)):
        return b"true" if value else b"false"
    if isinstance(value, (float, np.floating)):
        return str(int(value) if float(value).is_integer() else float(value)).encode()
    text = os.fsencode(value if isinstance(value, (str, bytes, os.PathLike)) else str(value))
    if b"\0" in text:
        raise UsageError(f"{value!r} has a NUL character")
    return text


def flag_of(name: str) -> bytes:
    return name.replace("_", "-").encode()


def names_of_positions(positions: Any) -> tuple[str, ...]:
    """In the order of their numbers, for a value of the option `positions`."""
    items = str(positions).split(",") if _arrays.is_scalar(positions) else positions
    names = tuple(str(item).strip().upper() for item in items)
    return names if names and set(names) <= {*POSITIONS, "C"} else POSITIONS


def number_of_pin(pin: Any, names: tuple[str, ...]) -> Any:
    if not isinstance(pin, str):
        return pin
    if pin.upper() not in ("", *names):
        raise InputError(f"pin has {pin!r}; a position is a number from 1, or one of {', '.join(names)}")
    return ("", *names).index(pin.upper())


class Options:
    """Texts are set before a problem is loaded, and arrays after."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.texts: list[tuple[str, bytes]] = []
        self.columns: dict[str, Any] = {}
        self.shapes: list[_arrays.Reals] = []
        self.positions = names_of_positions(given.get("positions") or ())
        for name, value in given.items():
            if name not in FORMS:
                near = difflib.get_close_matches(name, FORMS, 1)
                raise UsageError(f"there is no option {name}" + (f"; did you mean {near[0]}?" if near else ""))
            if value is not None:
                self.add(name, value)

    def add(self, name: str, value: Any) -> None:
        form = FORMS[name]
        if _arrays.is_scalar(value):
            self.texts.append((name, encode(value)))
        elif "COLUMN" in form:
            self.columns[name] = [number_of_pin(pin, self.positions) for pin in value] if name == "pin" else value
        elif isinstance(value, Mapping):
            self.texts += [(name, encode(key) + b"=" + encode(item)) for key, item in value.items()]
        elif form in SEPARATORS:
            self.texts.append((name, SEPARATORS[form].join(map(encode, value))))
        elif name in ("obstacles", "set"):
            self.texts += [(name, encode(item)) for item in value if _arrays.is_scalar(item)]
            self.shapes += [_arrays.pairs("an obstacle", item) for item in value if not _arrays.is_scalar(item)]
        else:
            raise UsageError(f"{name} takes one value" + (f": {form}" if form else ""))

    def set_texts(self, handle: Handle) -> None:
        for name, text in self.texts:
            handle.call("set", flag_of(name), text)

    def load_arrays(self, handle: Handle) -> None:
        for name, values in self.columns.items():
            handle.call("load_column", flag_of(name), _arrays.column(name, values, handle.ask("points")))
        if self.shapes:
            handle.call("add_obstacles", len(self.shapes), np.array([len(shape) for shape in self.shapes], np.uint32), np.concatenate(self.shapes))
