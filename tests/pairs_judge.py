"""Holds written placements against the manual's promises, with none of placard's code."""
import itertools
import math
from dataclasses import dataclass

from harness import box_of, overlap, read_dat, read_rows, read_sol, recount

SLACK = 1e-3  # in page units: less than this is rounding
WORLD = 512  # the width of a web map at level 0


class Fault(AssertionError):
    pass


def expect(condition, message):
    if not condition:
        raise Fault(message)


def side(start, end, place):
    """The distance of a place to the left of a line."""
    across = (end[0] - start[0]) * (place[1] - start[1]) - (end[1] - start[1]) * (place[0] - start[0])
    return across / (math.dist(start, end) or 1)


def straddles(segment, line):
    sides = [side(*line, end) for end in segment]
    return min(sides) < -SLACK and max(sides) > SLACK


def edges_of(corners):
    return list(zip(corners, corners[1:] + corners[:1]))


def convex_meet(first, second, slack=SLACK):
    """By separating axes. Either may be a segment."""
    for edge in edges_of(first) + edges_of(second):
        these = [side(*edge, corner) for corner in first]
        those = [side(*edge, corner) for corner in second]
        if edge[0] != edge[1] and (max(these) <= min(those) + slack or max(those) <= min(these) + slack):
            return False
    return True


def distance_to(box, place):
    return math.hypot(max(box[0] - place[0], 0, place[0] - box[2]), max(box[1] - place[1], 0, place[1] - box[3]))


def place_of(row, prefix):
    return (float(row[f"{prefix}_x"]), float(row[f"{prefix}_y"])) if row.get(f"{prefix}_x") else None


@dataclass
class Label:
    row: dict
    name: str
    box: tuple
    pieces: list  # convex, with four corners each
    is_turned: bool
    dot: tuple
    leader: list


def label_of(row):
    x0, y0, x1, y1 = box = box_of(row)
    numbers = [float(word) for word in row.get("label_outline", "").split()]
    corners = list(zip(numbers[::2], numbers[1::2])) or [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    pieces = [[corners[i], corners[i + 1], corners[-i - 2], corners[-i - 1]] for i in range(len(corners) // 2 - 1)]
    dot = place_of(row, "page")
    end = place_of(row, "leader")
    return Label(row=row, name=f"{row.get('layer', '')}:{row['id']}", box=box, pieces=pieces, is_turned=bool(numbers), dot=dot, leader=end and [dot, end])


def mercator(row, level):
    lon, lat = place_of(row, "point") or (float(row["lon"]), float(row["lat"]))
    scale = WORLD * 2 ** level / (2 * math.pi)
    return scale * math.radians(lon), scale * math.asinh(math.tan(math.radians(lat)))


def box_at_level(label, level):
    x, y = mercator(label.row, level)
    return label.box[0] + x, label.box[1] + y, label.box[2] + x, label.box[3] + y


class Judge:
    def __init__(self, source, options, path):
        self.source = source
        self.options = options
        self.rows = read_rows(path)
        self.labels = [label_of(row) for row in self.rows if row["placed"] == "1"]
        self.objective = options.get("objective", "select")
        self.levels = [int(level) for level in options["zoom"].split("-")] if "zoom" in options else None
        has_own_sizes = source.name == "boxes" or source.name == "points" and options.get("measure") != "true"
        self.is_measured = not has_own_sizes and "label-size" not in options
        self.padding = float(options.get("padding", 3 if self.is_measured else 0))
        self.listed = options["positions"].split(",") if "," in options.get("positions", "") else []
        self.draws_all_dots = options.get("unlabelled") == "draw" or "leaders" in options

    def weight(self, row):
        return float(row[self.options["weight"]]) if "weight" in self.options else 1

    def dot_size(self, row):
        size = self.options.get("symbol-size", 4 if self.is_measured else 0)
        return float(row.get(size, size))

    def is_point(self, row):
        return self.source.name != "boxes" and row.get("layer", "towns") == "towns"

    def is_fitted(self):
        """Coordinates that are taken as page units have no frame, even if they are projected first."""
        if self.options.get("fit") == "false":
            return False
        first = next(filter(self.is_point, self.rows), {})
        return bool(first.get("page_x")) and abs(float(first["page_x"]) - float(first["across"])) > SLACK

    def are_namesakes(self, first, second):
        text = self.options.get("text", "name")
        is_one_layer = first.row.get("layer") == second.row.get("layer")
        return "distinct" in self.options and text in first.row and is_one_layer and first.row[text] == second.row[text]

    def boxes_of(self, label):
        """A dot that comes and goes with its label counts as a part of it, and has half a padding more around it."""
        size = self.dot_size(label.row)
        if self.draws_all_dots or not size or not self.is_point(label.row):
            return [label.box]
        x, y = label.dot
        half = (size + self.padding) / 2
        return [label.box, (x - half, y - half, x + half, y + half)]

    def collide(self, first, second):
        if self.levels:
            level = max(int(first.row["minzoom"]), int(second.row["minzoom"]))
            return any(overlap(box_at_level(first, at), box_at_level(second, at), self.padding - SLACK) for at in (level, level + 0.5, level + 1))
        if first.is_turned or second.is_turned:
            return overlap(first.box, second.box) and any(convex_meet(this, that) for this in first.pieces for that in second.pieces)
        if self.are_namesakes(first, second) and overlap(first.box, second.box, float(self.options["distinct"]) - SLACK):
            return True
        if first.dot == second.dot:
            return overlap(first.box, second.box, self.padding - SLACK)
        return any(overlap(this, that, self.padding - SLACK) for this in self.boxes_of(first) for that in self.boxes_of(second))

    def count(self):
        pairs = [(first, second) for first, second in itertools.combinations(self.labels, 2) if self.collide(first, second)]
        if self.objective == "select":
            expect(not pairs, f"labels overlap: {[(first.name, second.name) for first, second in pairs]}")
        overlapped = {label.name for pair in pairs for label in pair}
        free = [label.row for label in self.labels if label.name not in overlapped]
        counts = {"points": len(self.rows), "placed": len(self.labels), "free": len(free), "overlaps": len(pairs)}
        if self.levels:
            counts["value"] = sum(self.weight(row) * (self.levels[1] + 1 - int(row["minzoom"])) for row in free)
        elif self.objective != "overlaps":
            counts["value"] = sum(map(self.weight, free))
        elif self.options.get("preferences") != "true":
            counts["value"] = sum(self.weight(first.row) + self.weight(second.row) for first, second in pairs) / 2
        return counts

    def check_hidden(self):
        for row in self.rows:
            expect(row["placed"] == "1" or row["reason"], f"{row['id']} is hidden for no reason")
            expect(self.objective == "select" or row["reason"] != "blocked", f"{row['id']} is hidden under {self.objective}")

    def check_size(self, label):
        if "label-size" in self.options and self.is_point(label.row):
            wanted = [float(length) for length in self.options["label-size"].split("x")]
        elif self.source.name == "points" and not self.is_measured:
            wanted = [float(label.row["width"]), float(label.row["height"])]
        else:
            return
        size = (label.box[2] - label.box[0], label.box[3] - label.box[1])
        expect(math.dist(size, wanted) < SLACK, f"{label.name} has the size {size}")

    def check_frame(self, label):
        if self.levels or "size" not in self.options and not self.is_fitted():
            return
        width, height = map(float, self.options.get("size", "1600x1000").split("x"))
        expect(min(label.box) > -SLACK and label.box[2] < width + SLACK and label.box[3] < height + SLACK, f"{label.name} leaves the frame")

    def check_reach(self, label):
        if not self.is_point(label.row):
            return
        distance = distance_to(label.box, (0, 0) if self.levels else label.dot)
        beside = 1.01 * max(float(self.options.get("offset", 0)), 0.75 * self.dot_size(label.row))
        reach = max(beside, float(self.options.get("leaders", 0)))
        if not label.leader:
            reach = min(reach, float(self.options.get("leader-after", beside))) if "leaders" in self.options else beside
        expect(distance < reach + SLACK, f"{label.name} is {distance} from its point")
        expect(not label.leader or distance_to(label.box, label.leader[1]) < SLACK, f"the leader of {label.name} ends off its label")

    def check_leaders(self):
        for label, other in itertools.permutations(self.labels, 2):
            if not label.leader:
                continue
            expect(not any(convex_meet(label.leader, piece) for piece in other.pieces), f"the leader of {label.name} crosses {other.name}")
            crosses = other.leader and straddles(label.leader, other.leader) and straddles(other.leader, label.leader)
            expect(not crosses, f"the leaders of {label.name} and {other.name} cross")

    def check_dots(self):
        if not self.draws_all_dots:
            return
        drawn = [row for row in self.rows if self.is_point(row) and row["reason"] not in ("outside the extent", "no coordinates")]
        for label, row in itertools.product(self.labels, drawn):
            if row is not label.row and not label.is_turned:
                expect(distance_to(label.box, place_of(row, "page")) >= self.dot_size(row) / 2 - SLACK, f"{label.name} covers the dot of {row['id']}")

    def check_obstacle(self):
        """A projection bends the obstacle a little."""
        if "obstacles" not in self.options:
            return
        points = [row for row in self.rows if self.is_point(row)]
        wall = [place_of(row, "page") for row in points[:2]] or [(row["x"], row["y"]) for row in self.source.rows[:2]]
        for label in self.labels:
            expect(not any(convex_meet(wall, piece, slack=0.1) for piece in label.pieces), f"{label.name} is on the obstacle")

    def check_pin(self, label):
        pin = label.row["pin"] if "pin" in self.options else ""
        expect(not pin or label.row["position"] in (pin, (self.listed or ["NE", "NW"])[int(pin) - 1]), f"{label.name} has left its pin")

    def check_position(self, label):
        is_listed = not self.listed or not self.is_point(label.row) or label.row["position"] in ("", *self.listed)
        expect(is_listed, f"{label.name} is at {label.row['position']}")

    def check(self):
        """Returns the counts that the report must have."""
        for label in self.labels:
            self.check_size(label)
            self.check_frame(label)
            self.check_reach(label)
            self.check_pin(label)
            self.check_position(label)
        self.check_hidden()
        self.check_leaders()
        self.check_dots()
        self.check_obstacle()
        return self.count()


def judge_labeling(source, options, path):
    counts = recount(read_dat(source.path), read_sol(path))
    if options.get("objective") == "select":
        expect(counts["overlaps"] == 0, "labels overlap")
    else:
        expect(counts["placed"] == counts["points"], "a label is hidden")
    return counts
