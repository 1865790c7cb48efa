"""Labels for matplotlib."""
from typing import Any, Iterable, Optional

import numpy as np

from ._arrays import Reals, is_missing, is_scalar, reals
from ._errors import InputError, UsageError
from ._marks import module
from ._options import FORMS
from ._placer import FILLERS, Placer

ALIGNMENTS = {"ha", "horizontalalignment", "va", "verticalalignment", "rotation_mode"}


def listed(name: str, values: Any, length: Optional[int] = None) -> list[Any]:
    if isinstance(values, (str, bytes)) or not hasattr(values, "__iter__"):
        raise TypeError(f"{name} must be a list, an array or a column")
    items = list(values)
    if length is not None and len(items) != length:
        raise InputError(f"{name} has {len(items)} values, and there are {length} texts")
    return items


def in_axis_units(name: str, axis: Any, values: list[Any]) -> Reals:
    """Dates and categories become the axis's numbers, and missing values NaN."""
    if not all(map(is_scalar, values)):
        raise InputError(f"{name} must have one dimension")
    known = [i for i, value in enumerate(values) if not is_missing(value)]
    numbers = np.full(len(values), np.nan)
    if known:
        axis.update_units([values[i] for i in known])
        numbers[known] = reals(name, axis.convert_units([values[i] for i in known]))
    return np.where(np.isfinite(numbers), numbers, np.nan)


def split_options(options: dict[str, Any], count: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """Into placard's own and those of the texts. A name that both have is the texts', except for an array of weights."""
    own, looks = {}, {}
    for name, value in options.items():
        if name in ALIGNMENTS or name == "arrowprops":
            raise UsageError(f"annotate places the texts and draws the leaders itself, so it takes no {name}")
        if name == "halo":
            width, colour = (1.5, value) if isinstance(value, str) else (value, "white")
            looks["path_effects"] = [module("patheffects").withStroke(linewidth=2 * width, foreground=colour)]
        elif name == "font_size":
            looks["fontsize"] = value
        elif name in FORMS and (not hasattr(module("text").Text, "set_" + name) or (name == "weight" and not is_scalar(value))):
            if value is not None:
                own[name] = listed(name, value, count) if name in FILLERS or (name == "symbol_size" and not is_scalar(value)) else value
        else:
            looks[name] = value
    return own, looks


def looks_of_each(looks: dict[str, Any], count: int) -> list[dict[str, Any]]:
    """Colors, sizes and the like may be given for each text."""
    each = [dict(looks) for _ in range(count)]
    for name in looks.keys() & {"color", "c", "fontsize", "size", "fontweight", "alpha", "rotation"}:
        if not is_scalar(looks[name]) and not (name in ("color", "c") and module("colors").is_color_like(looks[name])):
            for own, value in zip(each, listed(name, looks[name], count)):
                own[name] = value
    return each


def annotate(ax: Any, x: Iterable[Any], y: Iterable[Any], texts: Iterable[Any], *, avoid: Optional[Iterable[Any]] = None, **options: Any) -> list[Any]:
    """Labels points of matplotlib axes, and returns an Annotation for each text. Those that are missing or have no room are not visible.

    Labels keep off each other, and off the marks, lines, texts and legend of the axes; or with `avoid`, off just those artists.
    They are placed again whenever a drawing finds that something has moved.

    Options are those of matplotlib's Text, such as fontsize and color, and placard's own, such as priority, padding and leaders.
    Distances are in points.
    """
    strings = ["" if is_missing(text) else str(text) for text in listed("texts", texts)]
    across = in_axis_units("x", ax.xaxis, listed("x", x, len(strings)))
    upward = in_axis_units("y", ax.yaxis, listed("y", y, len(strings)))
    own, looks = split_options(options, len(strings))
    annotations = [ax.annotate(text, (at_x, at_y), (0, 0), textcoords="offset points", ha="center", va="center", annotation_clip=False,
                               **{"in_layout": False, **each})
                   for text, at_x, at_y, each in zip(strings, across, upward, looks_of_each(looks, len(strings)))]
    placer = Placer(ax, annotations, None if avoid is None else list(avoid), own)
    ax.get_xlim()  # brings the view up to date
    ax.apply_aspect()
    canvas = ax.figure.canvas
    try:
        placer.place(canvas.get_renderer() if hasattr(canvas, "get_renderer") else module("backends.backend_agg").RendererAgg(1, 1, ax.figure.dpi))
    except Exception:
        for artist in (*annotations, placer.leaders, placer.hook):
            artist.remove()
        raise
    return annotations
