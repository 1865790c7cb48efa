"""The Python package: label, solve and prove."""
import itertools
import multiprocessing
import os
import queue
import signal
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import harness
from harness import PLACES, Case, box_of, overlap, read_rows, read_sol

harness.need_modules("numpy", "pandas")
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402

placard = harness.import_placard()


def cloud(count, seed=1):
    return np.random.default_rng(seed).random((2, count)) * np.sqrt(count) * 20


def positions_for(seed):
    return placard.label(*cloud(2000, seed), 30, 7, effort="fast", threads=2).positions.tolist()


class Labels(Case):
    def test_arrays_give_the_labeling_of_the_command_line(self):
        table = pd.read_csv(self.generate("map.csv", 25000), float_precision="round_trip")
        self.placard("solve", "map.csv", "--effort", "fast", "--padding", 1, "-o", "a.sol", "-o", "a.csv")
        result = placard.label(table.x, table.y.tolist(), table.width.to_numpy(), 7, effort="fast", padding=1)
        self.assertEqual(result.positions.tolist(), read_sol("a.sol"))
        np.testing.assert_array_equal(result.boxes, pd.read_csv("a.csv", float_precision="round_trip")[["x0", "y0", "x1", "y1"]])
        self.assertTrue(np.isnan(result.leaders).all())

    def test_a_file_is_solved_and_written(self):
        result = placard.solve(PLACES, size=(1600, 1000), priority="population", effort="fast", output=["a.csv", "a.svg"])
        self.assertEqual([box_of(row) for row in read_rows("a.csv") if row["x0"]], [tuple(box) for box in result.boxes[result.positions > 0]])
        self.assertEqual(result.report["placed"], np.count_nonzero(result.positions))

    def test_columns_are_arrays(self):
        spot = dict(x=[0] * 9, y=[0] * 9, width=30, height=7, positions=4)
        self.assertEqual(np.flatnonzero(placard.label(**spot, priority=range(9)).positions).tolist(), [5, 6, 7, 8])
        self.assertEqual(np.flatnonzero(placard.label(**spot, weight=pd.Series(range(9, 0, -1))).positions).tolist(), [0, 1, 2, 3])
        self.assertEqual(placard.label(**spot, pin=[None] * 8 + ["sw"]).positions[8], 4)

    def test_leaders_end_on_their_boxes_and_labels_keep_off_obstacles(self):
        square = [(105, 60), (200, 60), (200, 140), (105, 140), (105, 60)]
        result = placard.label([100] * 12, [100] * 12, 30, 7, leaders=80, symbol_size=4, obstacles=[square])
        self.assertEqual(result.report["placed"], 12)
        self.assertFalse(any(overlap(a, b) for a, b in itertools.combinations([*result.boxes, (105, 60, 200, 140)], 2)))
        led = ~np.isnan(result.leaders[:, 0])
        self.assertGreater(led.sum(), 6)
        np.testing.assert_allclose(result.leaders[led], np.clip(100, result.boxes[led, :2], result.boxes[led, 2:]))

    def test_a_web_map_has_levels(self):
        with self.assertWarnsRegex(placard.Notice, "no room before level 6"):
            result = placard.label([0, 0.5, np.nan], [0] * 3, 30, 7, degrees=True, zoom=(2, 9), pin=["E", "E", ""], priority=[2, 1, 0])
        np.testing.assert_array_equal(result.minzoom, [2, 6, np.nan])
        self.assertEqual(result.boxes[1].tolist(), [0, -3.5, 30, 3.5])

    def test_missing_coordinates_get_no_label_and_a_warning(self):
        with self.assertWarnsRegex(placard.Notice, "no coordinates") as caught:
            result = placard.label(pd.array([0, None, 90], "Int64"), [0, 0, 0], 30, 7)
        self.assertEqual((result.positions > 0).tolist(), [True, False, True])
        self.assertEqual(caught.filename, __file__)

    def test_bad_arrays_and_options_are_clear_errors(self):
        good = dict(x=[0, 50], y=[0, 0], width=[30, 30], height=7)
        for change, kind, words in ((dict(y=[0]), placard.InputError, "y has 1 values"),
                                    (dict(width=[30, np.nan]), placard.InputError, "point 2 has width nan"),
                                    (dict(height=-1), placard.InputError, "height -1"),
                                    (dict(x=["a", "b"]), TypeError, "x must hold numbers"),
                                    (dict(x=[1j, 2]), TypeError, "x must hold numbers"),
                                    (dict(x=None), placard.InputError, "x must have one dimension"),
                                    (dict(x=[[0, 1], [2, 3]]), placard.InputError, "x must have one dimension"),
                                    (dict(x=[0, np.inf]), placard.InputError, "point 2 has x inf"),
                                    (dict(weight=[1, 2, 3]), placard.InputError, "weight has 3 values"),
                                    (dict(obstacles=[[1, 2, 3]]), placard.InputError, "two numbers"),
                                    (dict(pading=1), placard.UsageError, "did you mean padding"),
                                    (dict(effort="much"), placard.UsageError, "fast"),
                                    (dict(output="no/a.csv"), placard.FileError, "no/a.csv")):
            with self.subTest(change), self.assertRaisesRegex(kind, words):
                placard.label(**{**good, **change})
        self.assertEqual(placard.label([], [], [], []).boxes.shape, (0, 4))

    def test_the_options_are_those_of_the_program(self):
        text = self.placard("--help=man").stdout.replace("\\-", "_")
        self.assertGreater(len(placard.options()), 50)
        for name in placard.options():
            self.assertIn("__" + name, text)


class Research(Case):
    def test_a_graph_is_solved_by_any_method_with_a_trace(self):
        self.generate("a.dat", 600)
        for options in (dict(), dict(algorithm="tabu"), dict(algorithm="popmusic", set={"r": 10})):
            result = placard.solve("a.dat", effort="fast", output="a.sol", **options)
            self.assert_counts(result.report, "a.dat", "a.sol")
            self.assertEqual((result.boxes, result.trace[-1, 1]), (None, result.report["value"]))

    def test_own_pairs_are_proven(self):
        ring = placard.Graph([1] * 5, [(i, (i + 1) % 5) for i in range(5)])
        report = placard.prove(ring, objective="select", weight=[1, 1, 1, 1, 5]).report
        self.assertEqual((report["value"], report["bound"], report["optimal"]), (6, 6, True))
        for graph in (placard.Graph([1, 1], [(0, 2)]), placard.Graph([1, -1], []), placard.Graph([1, 1], [(0, 0.5)])):
            self.assertRaises(placard.InputError, placard.solve, graph)


class Hosts(Case):
    def test_threads_and_child_processes_give_the_same_labelings(self):
        expected = [positions_for(seed) for seed in range(4)]
        with ThreadPoolExecutor(4) as threads:
            self.assertEqual(list(threads.map(positions_for, range(4))), expected)
        for method in ("fork", "spawn"):
            with multiprocessing.get_context(method).Pool(2) as pool:
                self.assertEqual(pool.map_async(positions_for, range(4)).get(100), expected)

    def test_ctrl_c_ends_a_long_run_and_keeps_its_labeling(self):
        """Another thread sends the signal, which it could not if the solve held the interpreter lock."""
        values = queue.SimpleQueue()
        threading.Thread(target=lambda: values.get() and os.kill(os.getpid(), signal.SIGINT), daemon=True).start()
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt) as caught:
            placard.label(*cloud(5000), 30, 7, time_limit=10000, progress=lambda seconds, value: values.put(value))
        self.assertEqual(caught.exception.result.report["ending"], "stopped")
        self.assertGreater(caught.exception.result.report["placed"], 3000)  # its greedy start has some 3,700

    def test_a_warning_that_is_an_error_ends_the_run(self):
        with warnings.catch_warnings(), self.assertRaisesRegex(placard.Notice, "--font"):
            warnings.simplefilter("error")
            placard.label(*cloud(5000), 30, 7, time_limit=10000, font="Serif")


if __name__ == "__main__":
    harness.main("solver", "text.so")
