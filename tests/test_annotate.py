"""placard.annotate, held against matplotlib's own extents at the time of drawing."""
import io
import itertools
import warnings

import harness
from harness import ROOT, Case, overlap, read_rows

harness.need_modules("numpy", "pandas", "matplotlib", "geopandas")
import geopandas  # noqa: E402
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402
from matplotlib.text import Text  # noqa: E402

placard = harness.import_placard()
NAMES = [f"label {i}" for i in range(40)]
X, Y = np.random.default_rng(1).random((2, 40))


def drawn(figure, artists, **saving):
    """The extent of each visible artist in a saved picture, in pixels."""
    boxes = {}

    def note(event):
        boxes.clear()
        boxes.update({each: tuple((Text if isinstance(each, Text) else type(each)).get_window_extent(each, event.renderer).extents)
                      for each in artists if each.get_visible()})
    connection = figure.canvas.mpl_connect("draw_event", note)
    figure.savefig(io.BytesIO(), **saving)
    figure.canvas.mpl_disconnect(connection)
    return boxes


class Annotate(Case):
    def setUp(self):
        self.figure = Figure(figsize=(6, 4))
        self.axes = self.figure.subplots()

    def assert_clear(self, artists, least, **saving):
        boxes = drawn(self.figure, artists, **saving)
        self.assertGreaterEqual(len(boxes), least)
        self.assertEqual([pair for pair in itertools.combinations(boxes, 2) if overlap(*map(boxes.get, pair))], [])
        return boxes

    def assert_uncovered(self, boxes, points):
        for x, y in self.axes.transData.transform(points):
            self.assertFalse(any(overlap(box, (x, y, x, y)) for box in boxes.values()))

    def test_the_countries_are_clear_in_every_format(self):
        x, y, names = zip(*((float(row["x"]), float(row["y"]), row["name"]) for row in read_rows(ROOT / "examples/plots/countries.csv")))
        self.figure = Figure(figsize=(9, 6), dpi=100)
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, 900), ylim=(0, 600))
        self.axes.scatter(x, y, s=6, linewidths=0)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", placard.Notice)
            texts = placard.annotate(self.axes, x, y, names, fontsize=6)
            for saving in (dict(format="png"), dict(format="png", dpi=250), dict(format="svg"), dict(format="pdf")):
                with self.subTest(saving):
                    self.assert_clear(texts, 230, **saving)

    def test_labels_keep_off_marks_lines_and_the_legend(self):
        others = np.random.default_rng(2).random((100, 2))
        self.axes.scatter(*others.T, s=8, label="others")
        self.axes.plot([0, 1], [0, 1], label="diagonal")
        legend = self.axes.legend(loc="upper left")
        texts = placard.annotate(self.axes, X / 2 + 0.25, Y / 2, NAMES, fontsize=6)
        boxes = self.assert_clear([*texts, legend], 41)
        del boxes[legend]
        self.assert_uncovered(boxes, [*others, *zip(*[np.linspace(0, 1, 500)] * 2)])

    def test_every_kind_of_axis(self):
        dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(X * 900, "D")
        for kind, x, prepare in (("log", 10 ** (6 * X), lambda axes: axes.set_xscale("log")), ("dates", dates, id),
                                 ("categories", [name[-1] for name in NAMES], id), ("inverted", X, lambda axes: axes.invert_yaxis())):
            with self.subTest(kind):
                self.setUp()
                self.axes.scatter(x, Y)
                prepare(self.axes)
                texts = placard.annotate(self.axes, x, Y, NAMES, fontsize=7)
                places = self.axes.collections[0].get_offsets()
                np.testing.assert_allclose([text.xy for text in texts], places)
                self.assert_uncovered(self.assert_clear(texts, 40), places)

    def test_labels_stand_on_a_geopandas_map(self):
        towns = geopandas.GeoSeries(geopandas.points_from_xy(X * 20, Y * 10 + 45), crs=4326)
        geopandas.GeoSeries([towns.unary_union.envelope.buffer(3)], crs=4326).plot(ax=self.axes)
        towns.plot(ax=self.axes, markersize=5)
        self.assert_clear(placard.annotate(self.axes, towns.x, towns.y, NAMES, fontsize=6), 40)

    def test_labels_are_placed_again_when_the_figure_changes(self):
        self.axes.scatter(X, Y)
        texts = placard.annotate(self.axes, X, Y, NAMES, fontsize=7)
        self.figure.set_size_inches(4.5, 3)
        self.assert_clear(texts, 40)
        self.figure.set_layout_engine("constrained")
        self.axes.set_ylabel("tall\n" * 3)
        self.assert_clear(texts, 40, bbox_inches="tight")
        self.axes.set_xlim(0, 0.5)
        self.assertEqual(set(self.assert_clear(texts, 1)), {text for text, x in zip(texts, X) if x <= 0.5})

    def test_a_second_call_keeps_off_the_first(self):
        self.axes.scatter(X, Y)
        self.assert_clear([text for part in (slice(20), slice(20, 40)) for text in placard.annotate(self.axes, X[part], Y[part], NAMES[part], fontsize=7)], 40)

    def test_missing_values_are_skipped_and_text_options_pass_through(self):
        texts = placard.annotate(self.axes, [0.2, np.nan, 0.6, 0.8], [0.5] * 4, ["a", "b", None, 7], color=["r", "g", "b", "k"], fontstyle="italic")
        self.assertEqual([text.get_visible() for text in texts], [True, False, False, True])
        self.assertEqual((texts[3].get_text(), texts[3].get_color(), texts[3].get_fontstyle()), ("7", "k", "italic"))

    def test_hidden_labels_are_reported_and_are_the_lowest(self):
        with self.assertWarnsRegex(placard.Notice, "36 of 40 labels have no room"):
            texts = placard.annotate(self.axes, [0.5] * 40, [0.5] * 40, NAMES, priority=range(40), leaders=0, positions=4, padding=0)
        self.assertEqual([text.get_text() for text in texts if text.get_visible()], NAMES[36:])

    def test_a_refused_call_leaves_the_axes_as_they_were(self):
        for arguments, options, kind in (((X, Y[1:], NAMES), {}, placard.InputError), ((X, Y, "abc"), {}, TypeError),
                                         ((X, Y, NAMES), dict(padding=-1), placard.UsageError), ((X, Y, NAMES), dict(ha="left"), placard.UsageError)):
            self.assertRaises(kind, placard.annotate, self.axes, *arguments, **options)
            self.assertEqual([*self.axes.texts, *self.axes.collections, *self.axes.artists], [])


if __name__ == "__main__":
    harness.main()
