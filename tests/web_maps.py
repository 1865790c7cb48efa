"""Independent checks of the placements of a web map, from their rows alone."""
import collections
import math

from harness import box_of, overlap

SIDES = {"NE": (1, 1), "NW": (-1, 1), "SE": (1, -1), "SW": (-1, -1), "E": (1, 0), "W": (-1, 0), "N": (0, 1), "S": (0, -1)}
ROUNDING = 1e-6


def place(row, zoom):
    latitude = math.radians(max(-85.045, min(85.045, float(row["lat"]))))
    world = 512 * 2 ** zoom
    return (float(row["lon"]) + 180) % 360 / 360 * world, math.log(math.tan(math.pi / 4 + latitude / 2)) / (2 * math.pi) * world


def shifted(box, x, y):
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y


def shown_at(rows, zoom):
    return [row for row in rows if row["minzoom"] != "" and int(row["minzoom"]) <= zoom]


class Grid:
    """Boxes at one zoom, with their copies across the date line."""

    def __init__(self, zoom):
        self.world, self.cells = 512 * 2 ** zoom, collections.defaultdict(list)

    def keys(self, box):
        return [(i, j) for i in range(int(box[0] // 64), int(box[2] // 64) + 1) for j in range(int(box[1] // 32), int(box[3] // 32) + 1)]

    def add(self, box, owner):
        for key in self.keys(box):
            self.cells[key].append((box, owner))

    def hits(self, box):
        copies = [shifted(box, lap * self.world, 0) for lap in (-1, 0, 1)]
        return [owner for copy in copies for key in self.keys(copy) for other, owner in self.cells.get(key, ()) if overlap(copy, other, -ROUNDING)]


def find_overlaps(rows, zoom, padding=0, symbol=0):
    """Labels keep `padding` from each other, and a symbol that much for itself. Points on one spot share their symbol."""
    grid, found = Grid(zoom), []
    for row in shown_at(rows, zoom):
        x, y = place(row, zoom)
        x0, y0, x1, y1 = box_of(row)
        reach = symbol / 2 + padding
        parts = [("label", (x0 - padding / 2, y0 - padding / 2, x1 + padding / 2, y1 + padding / 2))]
        parts += [("symbol", (-reach, -reach, reach, reach))] * (symbol > 0)
        found += [(row["id"], other["id"]) for kind, box in parts for its_kind, other in grid.hits(shifted(box, x, y))
                  if kind == its_kind == "label" or place(other, zoom) != (x, y)]
        for kind, box in parts:
            grid.add(shifted(box, x, y), (kind, row))
    return found


def find_wronged(rows, zoom, priority):
    """Hidden labels with a position that no earlier label covers, and none of this level that is as high. For boxes that touch their points."""
    grid = Grid(zoom)
    for row in shown_at(rows, zoom):
        grid.add(shifted(box_of(row), *place(row, zoom)), row)

    def is_wronged(row, across, upward):
        width, height = float(row["width"]), float(row["height"])
        box = shifted((0, 0, width, height), (across - 1) * width / 2, (upward - 1) * height / 2)
        return not any(int(other["minzoom"]) < zoom or float(other[priority]) >= float(row[priority]) for other in grid.hits(shifted(box, *place(row, zoom))))
    return [row["id"] for row in rows if not shown_at([row], zoom) and any(is_wronged(row, *sides) for sides in SIDES.values())]
