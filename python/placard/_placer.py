"""Keeps the annotations of one call placed, through every drawing of their axes."""
from typing import Any, Optional

import numpy as np

from ._arrays import Reals
from ._errors import warn
from ._marks import Marks, module, usual_obstacles
from ._solving import label

LEAST_DOT = 2.0  # points, for a place that has no mark
FILLERS = {"weight": 0, "priority": np.nan, "require": 0, "pin": 0}  # of the columns, for marks without a label


class Placer:
    def __init__(self, axes: Any, annotations: list[Any], avoid: Optional[list[Any]], options: dict[str, Any]) -> None:
        self.axes, self.annotations, self.avoid, self.options = axes, annotations, avoid, options
        self.shown = np.ones(len(annotations), bool)
        self.wanted = np.ones(len(annotations), bool)
        self.first_sizes: dict[object, Reals] = {}
        self.sizes: dict[object, Reals] = {}
        self.placed_for: list[Reals] = []
        self.most_hidden = 0
        self.leaders = module("collections").LineCollection([], colors="0.45", linewidths=0.5, zorder=2.9, transform=axes.transAxes, label="_leaders")
        self.leaders.set_in_layout(False)
        axes.add_collection(self.leaders, autolim=False)
        # An artist that draws nothing, and comes before all others.
        self.hook = module("artist").Artist()
        self.hook.draw, self.hook.placer = self.place, self
        self.hook.set(zorder=-np.inf, in_layout=False)
        axes.add_artist(self.hook)

    def obstacles(self) -> list[Any]:
        """The labels of later calls give way to these."""
        placers = [artist.placer for artist in self.axes.artists if hasattr(artist, "placer")]
        later = {artist for placer in placers[placers.index(self):] for artist in (placer.leaders, *placer.annotations)}
        return [artist for artist in (usual_obstacles(self.axes) if self.avoid is None else self.avoid) if artist not in later]

    def measure(self, annotation: Any, renderer: Any) -> Reals:
        """Backends differ by a few percent. No label counts as smaller than it was at first, so that the figure looks the same in most."""
        looks = annotation.get_text(), hash(annotation.get_fontproperties()), annotation.get_rotation(), annotation.get_bbox_patch() is not None
        key = looks, type(renderer), self.axes.figure.dpi
        if key not in self.sizes:
            visible = annotation.get_visible()
            annotation.set_visible(True)
            size = module("text").Text.get_window_extent(annotation, renderer).size
            if annotation.get_bbox_patch():
                annotation.update_bbox_position_size(renderer)
                size = np.maximum(size, annotation.get_bbox_patch().get_window_extent(renderer).size)
            annotation.set_visible(visible)
            size = np.ceil(size * 72 / self.axes.figure.dpi * 64) / 64
            self.sizes[key] = np.maximum(size, self.first_sizes.setdefault(looks, size))
        return self.sizes[key]

    def list_labels(self, marks: Marks, renderer: Any) -> Reals:
        """x, y, width and height of each; NaN for one that is missing, out of view, or taken away by the user."""
        labels = np.full((len(self.annotations), 4), np.nan)
        places = marks.on_page(self.axes.transData.transform(np.reshape([annotation.xy for annotation in self.annotations], (-1, 2))))
        in_view = np.all((places >= 0) & (places <= marks.size), axis=1)
        for i, annotation in enumerate(self.annotations):
            if annotation.get_visible() != self.shown[i]:
                self.wanted[i] = annotation.get_visible()
            if in_view[i] and self.wanted[i] and annotation.axes and annotation.get_text().strip():
                labels[i] = *places[i], *self.measure(annotation, renderer)
        return labels

    def solve(self, labels: Reals, marks: Marks) -> tuple[Reals, Reals]:
        """Each mark is one more point, without a label. A label's own symbol is the largest mark on its spot."""
        rows = np.flatnonzero(~np.isnan(labels[:, 0]))
        dots = marks.dots()
        spots, spot_of = np.unique(np.concatenate([labels[rows, :2], dots[:, :2]]) @ [1, 1j], return_inverse=True)
        diameters = np.zeros(len(spots))
        np.maximum.at(diameters, spot_of[len(rows):], dots[:, 2])
        own, others = spot_of[:len(rows)], np.setdiff1d(spot_of, spot_of[:len(rows)])
        points = np.concatenate([labels[rows], np.column_stack([spots[others].real, spots[others].imag, np.zeros((len(others), 2))])])
        options: dict[str, Any] = {"leaders": marks.size.min() / 4, "padding": 0.7, "effort": "fast", **self.options}
        symbols = np.maximum(diameters[own], LEAST_DOT) if "symbol_size" not in options else np.resize(options["symbol_size"], len(labels))[rows]
        options.update({name: [*(options[name][row] for row in rows), *[filler] * len(others)] for name, filler in FILLERS.items() if name in options})
        options.update(size=tuple(marks.size), fit=False, unlabelled="draw", obstacles=marks.paths, symbol_size=np.append(symbols, diameters[others]))
        result = label(*points.T, **options)
        assert result.boxes is not None and result.leaders is not None
        boxes, ends = np.full((len(labels), 4), np.nan), np.full((len(labels), 2), np.nan)
        boxes[rows], ends[rows] = result.boxes[:len(rows)], result.leaders[:len(rows)]
        return boxes, ends

    def show(self, labels: Reals, boxes: Reals, ends: Reals, size: Reals) -> None:
        self.shown = ~np.isnan(boxes[:, 0])
        for annotation, shown, offset in zip(self.annotations, self.shown, (boxes[:, :2] + boxes[:, 2:]) / 2 - labels[:, :2]):
            annotation.set_visible(bool(shown))
            annotation.xyann = tuple(offset) if shown else (0, 0)
        self.leaders.set_segments(np.stack([labels[:, :2], ends], axis=1)[~np.isnan(ends[:, 0])] / size)

    def place(self, renderer: Any) -> None:
        marks = Marks(self.axes, renderer, self.obstacles())
        labels = self.list_labels(marks, renderer)
        given = [labels, marks.size, marks.dots(), *marks.paths]
        if len(given) == len(self.placed_for) and all(np.array_equal(a, b, equal_nan=True) for a, b in zip(given, self.placed_for)):
            return
        if marks.size.min() <= 0:
            return
        self.show(labels, *self.solve(labels, marks), marks.size)
        self.placed_for = given
        count = np.count_nonzero(~np.isnan(labels[:, 0]))
        hidden = count - np.count_nonzero(self.shown)
        if hidden > self.most_hidden:
            self.most_hidden = hidden
            warn(f"{hidden} of {count} labels have no room, and are hidden; use a larger figure, a smaller font, or longer leaders")
