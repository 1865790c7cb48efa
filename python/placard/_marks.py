"""What is drawn on matplotlib axes already. All of it is in points, from the axes' lower left corner."""
import importlib
from typing import Any, Iterable

import numpy as np

from ._arrays import Reals, reals

FAR = 1e9  # points; a logarithmic axis puts 0 much further away


def module(name: str) -> Any:
    """matplotlib is imported only when it is used."""
    return importlib.import_module("matplotlib." + name)


class Marks:
    def __init__(self, axes: Any, renderer: Any, artists: Iterable[Any]) -> None:
        self.corner, self.scale = axes.bbox.p0, 72 / axes.figure.dpi
        self.size: Reals = np.round(axes.bbox.size * self.scale, 2)
        self.paths: list[Reals] = []
        self.dot_lists: list[Reals] = [np.empty((0, 3))]
        for artist in artists:
            if artist.get_visible():
                self.add(artist, renderer)

    def on_page(self, pixels: Any) -> Reals:
        """Rounded, so that another resolution gives the same numbers."""
        return np.asarray(np.round(np.clip((np.asarray(pixels) - self.corner) * self.scale, -FAR, FAR), 2))

    def dots(self) -> Reals:
        """x, y and the diameter of each that reaches into the axes."""
        dots = np.concatenate(self.dot_lists)
        return np.asarray(dots[np.all(abs(dots[:, :2] - self.size / 2) <= (self.size + dots[:, 2:]) / 2, axis=1)])

    def add(self, artist: Any, renderer: Any) -> None:
        collections = module("collections")
        if isinstance(artist, module("lines").Line2D):
            self.add_line(artist)
        elif isinstance(artist, collections.PathCollection) and len(artist.get_sizes()):
            self.add_scatter(artist)
        elif isinstance(artist, collections.LineCollection):
            for path in artist.get_paths():
                self.add_path(artist.get_transform().transform(path.vertices))
        elif not isinstance(artist, module("text").Text) or artist.get_text():
            self.add_box(artist, renderer)

    def add_dots(self, pixels: Any, diameters: Any) -> None:
        self.dot_lists.append(np.column_stack([self.on_page(pixels), np.round(np.resize(diameters, len(pixels)), 2)]))

    def add_scatter(self, scatter: Any) -> None:
        breadth = max((2 * abs(path.vertices).max(initial=0) for path in scatter.get_paths()), default=1)
        offsets = reals("offsets", scatter.get_offsets())
        rim = np.max(scatter.get_linewidths(), initial=0)
        self.add_dots(scatter.get_offset_transform().transform(offsets), breadth * np.sqrt(scatter.get_sizes()) + rim)

    def add_line(self, line: Any) -> None:
        if line.get_linestyle() != "None":
            self.add_path(line.get_transform().transform_path(line.get_path()).vertices)
        if str(line.get_marker()).strip().lower() not in ("none", ""):
            self.add_dots(line.get_transform().transform(line.get_xydata()), line.get_markersize() + line.get_markeredgewidth())

    def add_path(self, pixels: Any) -> None:
        """A line breaks at missing values. One that ends where it began is taken in two pieces, or it would count as an area."""
        vertices = self.on_page(pixels)
        for piece in np.split(vertices, np.flatnonzero(np.isnan(vertices).any(axis=1))):
            piece = piece[~np.isnan(piece).any(axis=1)]
            away = np.flatnonzero((piece != piece[:1]).any(axis=1))
            if len(away):
                self.paths += [piece] if away[-1] == len(piece) - 1 else [piece[:away[-1] + 1], piece[away[-1]:]]

    def add_box(self, artist: Any, renderer: Any) -> None:
        text = module("text").Text
        if isinstance(artist, module("text").Annotation):
            artist.update_positions(renderer)
        extent = text.get_window_extent(artist, renderer) if isinstance(artist, text) else artist.get_window_extent(renderer)
        corners = self.on_page(extent.corners()[[0, 1, 3, 2, 0]])
        if np.isfinite(corners).all():
            self.paths.append(corners)


def usual_obstacles(axes: Any) -> list[Any]:
    """Filled shapes are none, so that labels may stand on a map's polygons."""
    kinds = module("collections").PathCollection, module("collections").LineCollection
    legends = [artist for artist in axes.get_children() if isinstance(artist, module("legend").Legend)]
    return [*axes.lines, *(each for each in axes.collections if isinstance(each, kinds)), *axes.texts, *legends, *axes.figure.legends]
