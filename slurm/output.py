"""Tables and plots, for report.py and the benchmarks."""
import csv
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Mapping, Sequence, Union

Cell = Union[str, int, float, None]
Row = dict[str, Cell]
Series = Mapping[str, Sequence[tuple[float, float]]]


def show(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.2f}" if abs(cell) >= 10 else f"{cell:.3g}"
    return "" if cell is None else str(cell)


def markdown(rows: Sequence[Row]) -> str:
    lines = [list(rows[0]), *([show(cell) for cell in row.values()] for row in rows)]
    widths = [max(3, *(len(line[i]) for line in lines)) for i in range(len(lines[0]))]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths)) + " |" for line in lines)


def write_csv(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def quoted(text: str) -> str:
    """Gnuplot expands nothing within single quotes."""
    return "'" + " ".join(text.splitlines()).replace("'", "''") + "'"


def plot(path: Path, series: Series, across: str, upward: str, style: str = "linespoints", settings: Sequence[str] = ()) -> None:
    """Draws an SVG with gnuplot."""
    if not shutil.which("gnuplot"):
        print(f"{path.name} is not drawn: gnuplot is not installed", file=sys.stderr)
        return
    script = ["set terminal svg size 900,520 noenhanced font 'sans-serif,13' background 'white'", f"set output {quoted(str(path))}",
              f"set xlabel {quoted(across)}", f"set ylabel {quoted(upward)}", "set grid", "set key outside right", *settings]
    curves = (f"'-' with {style} linewidth 2 title {quoted(name)}" for name in series)
    script.append("plot " + ", ".join(curves))
    for points in series.values():
        script += [f"{x} {y}" for x, y in points] + ["e"]
    subprocess.run(["gnuplot"], input="\n".join(script) + "\n", text=True, check=True)
