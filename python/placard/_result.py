"""What a solve gives."""
import json
from dataclasses import dataclass, field
from typing import Any, Optional

import numpy as np

from ._arrays import Reals, Wholes
from ._errors import UsageError
from ._library import Handle


@dataclass(frozen=True, eq=False)
class Result:
    """Arrays have a row for each point.

    report: the keys of `placard solve --json`.
    positions: each label's candidate, from 1; 0 if it is hidden. With leaders, go by `boxes`.
    boxes: x0, y0, x1, y1 in page units; NaN if hidden. None for a conflict graph.
    leaders: each leader's end at its label; NaN without one. None for a conflict graph.
    minzoom: with `zoom`, the level from which each label is shown; NaN if it never is. Else None.
    trace: a row of seconds and the best value by then, for each improvement.
    """

    report: dict[str, Any]
    positions: Wholes = field(repr=False)
    boxes: Optional[Reals] = field(repr=False)
    leaders: Optional[Reals] = field(repr=False)
    minzoom: Optional[Reals] = field(repr=False)
    trace: Reals = field(repr=False)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the search. `result` is the best labeling so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def read_geometry(handle: Handle, name: str, *columns: int) -> Optional[Reals]:
    array = np.empty((handle.ask("points"), *columns))
    try:
        handle.call(name, array)
    except UsageError:
        return None
    return array


def read_result(handle: Handle) -> Result:
    positions = np.empty(handle.ask("points"), np.uint32)
    handle.call("positions", positions)
    trace = np.empty((handle.ask("trace", np.empty(0), 0), 2))
    handle.ask("trace", trace, len(trace))
    return Result(json.loads(handle.ask("report")), positions, read_geometry(handle, "boxes", 4), read_geometry(handle, "leaders", 2),
                  read_geometry(handle, "minzooms"), trace)
