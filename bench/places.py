"""A large map that is crowded and clustered as real ones are: copies of Italy's places, side by side."""
import csv
import gzip
import math
from pathlib import Path

from common import ROOT

EAST, NORTH = 450, 600  # page units for a degree
GAP = 200  # between copies
LETTER_WIDTH, HEIGHT = 6, 13


def copy_places(path: Path, copies: int) -> Path:
    """A copy has 9,940 places. Populations grow by one from copy to copy."""
    with gzip.open(ROOT / "instances" / "italy-places.csv.gz", "rt", newline="", encoding="utf-8") as table:
        places = list(csv.DictReader(table))
    xs = [EAST * float(place["lon"]) for place in places]
    ys = [NORTH * float(place["lat"]) for place in places]
    sizes = [f"{LETTER_WIDTH * len(place['name'])},{HEIGHT}" for place in places]
    populations = [int(place["population"]) for place in places]

    def spell_shifted(values: list[float], steps: int) -> list[str]:
        shift = steps * (max(values) - min(values) + GAP) - min(values)
        return [f"{shift + value:.1f}" for value in values]

    columns = [spell_shifted(xs, column) for column in range(math.isqrt(copies))]
    with path.open("w") as file:
        file.write("id,x,y,width,height,population\n")
        for copy in range(copies):
            row, column = divmod(copy, len(columns))
            if column == 0:
                row_ys = spell_shifted(ys, row)
            rows = enumerate(zip(columns[column], row_ys, sizes, populations), copy * len(places) + 1)
            file.write("".join([f"{number},{x},{y},{size},{population + copy}\n" for number, (x, y, size, population) in rows]))
    return path
