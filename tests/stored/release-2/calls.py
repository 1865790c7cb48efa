"""Calls of the Python package as release e7afb78 took them. Each result follows from its input alone."""
import warnings

import numpy as np

import placard

# Nine points on one spot have room for four labels.
spot = dict(x=[0] * 9, y=[0] * 9, width=30, height=7, positions=4)
assert np.flatnonzero(placard.label(**spot, priority=range(9)).positions).tolist() == [5, 6, 7, 8]
assert placard.label(**spot, weight=np.arange(9.0) + 1).report["value"] == 30
assert placard.label(**spot, pin=[None] * 8 + ["sw"], require=[1] + [0] * 8).positions[8] == 4

result = placard.label([0, np.nan], [0, 0], [30, 30], [7, 7], padding=2, effort="fast", seed=3, threads=1, time_limit=60, progress=lambda seconds, value: None)
assert isinstance(result, placard.Result) and result.boxes[0].tolist() == [0, 0, 30, 7] and np.isnan(result.boxes[1]).all()
assert np.isnan(result.leaders).all() and result.minzoom is None and result.trace.shape[1] == 2

square = [(80, 80), (99, 80), (99, 120), (80, 120), (80, 80)]
result = placard.label([100, 101, 102, 103, 104], [100] * 5, 30, 7, symbol_size=1, leaders=60, obstacles=[square], effort="fast")
assert result.report["placed"] == 5 and result.leaders.shape == (5, 2) and not np.isnan(result.leaders).all()

result = placard.label([0, 100], [0, 40], 40, 10, degrees=True, zoom=(2, 5))
assert result.minzoom.tolist() == [2, 2]

ring = placard.Graph(counts=[1] * 5, pairs=[(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)])
result = placard.solve(ring, objective="select", output="ring.sol")
assert result.report["placed"] == 2 and result.boxes is None
assert placard.solve(ring, algorithm="popmusic", set={"r": 10}).report["overlaps"] == 5
try:
    assert placard.prove(ring, objective="select").report["bound"] == 2
except placard.UnavailableError:
    pass

with open("towns.csv", "w") as file:
    file.write("name,lon,lat,population\nBern,7.447,46.948,134000\nThun,7.628,46.758,43000\nNowhere,,,1\n")
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    result = placard.solve("towns.csv", size=(400, 300), label_size=(30, 7), priority="population", output=["a.csv", "a.geojson"])
assert result.report["placed"] == 2 and placard.Notice in [warning.category for warning in caught]

for call, error in (lambda: placard.solve("absent.csv"), placard.FileError), (lambda: placard.label(**spot, effort="none"), placard.UsageError):
    try:
        call()
    except error as raised:
        assert isinstance(raised, placard.Error)
    else:
        raise AssertionError(error)
assert "leaders" in placard.options() and placard.__version__

try:
    from matplotlib.figure import Figure
    from matplotlib.backends.backend_agg import FigureCanvasAgg
except ImportError:
    raise SystemExit
axes = FigureCanvasAgg(Figure()).figure.subplots()
axes.scatter([0, 1, 2], [0, 2, 1])
texts = placard.annotate(axes, [0, 1, 2], [0, 2, 1], ["a", "b", "c"], fontsize=7, priority=[3, 2, 1], leaders=40)
assert [text.get_text() for text in texts if text.get_visible()] == ["a", "b", "c"]
