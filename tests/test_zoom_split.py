"""--zoom with --split, under a real mpirun."""
import gzip
import json
import os
import random
import signal
from pathlib import Path

import harness
from harness import BUILD, Case, read_rows, wait_until
from web_maps import find_overlaps, find_wronged, shown_at

MPIRUN = ("mpirun", "--oversubscribe", "--bind-to", "none")
FAST = ("--effort", "fast")


def cities(count, seed=1):
    """Tiles have equal numbers of points, so their borders run through the middles of these cities: the largest has half of all points, and
    the others are alike on both sides of it. One lies on the date line. Some points share a spot, a meridian or a parallel."""
    rng = random.Random(seed)
    centres = [(0, 0, 0.4)] * 6 + [(0, 30, 2), (0, -30, 2), (60, 0, 0.05), (-60, 0, 0.05), (180, 0, 1), (0, 0, 40)]
    return [{"id": f"p{i}", "lon": round((rng.gauss(x, 2 * spread) + 180) % 360 - 180, digits),
             "lat": round(max(-80, min(80, rng.gauss(y, spread))), digits), "width": rng.randrange(12, 90), "height": rng.choice([9, 13]),
             "rank": rng.randrange(count // 4), "worth": rng.randrange(1, 400) / 4, "must": int(i % 97 == 0), "pin": "SW" * (i % 211 == 0),
             "size": rng.choice([0, 3, 8])}
            for i in range(count) for (x, y, spread), digits in [(rng.choice(centres), rng.choice([2, 5, 5, 5]))]]


def busy_ranks(job):
    """The process ids of those that have had a second of the processor."""
    ranks = map(int, Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split())
    return [rank for rank in ranks if int(Path(f"/proc/{rank}/stat").read_text().split()[13]) > os.sysconf("SC_CLK_TCK")]


class ZoomSplit(Case):
    def on(self, ranks, *words):
        done = self.call(*MPIRUN, "-np", ranks, BUILD / "placard-mpi", "solve", *words, "--split", "--json", "--threads", 1)
        self.notices = done.stderr
        return json.loads(done.stdout)

    def assert_like_one_process(self, counts, *words):
        """Returns the report and the rows. `check` reads the whole map, and explains the hidden labels anew."""
        alone = self.report("solve", *words, "--split", "--threads", 3, "-o", "1.csv")
        for ranks in counts:
            report = self.on(ranks, *words, "-o", "n.csv")
            self.assert_same_bytes("1.csv", "n.csv")
            self.assertEqual(*([each[key] for key in ("points", "placed", "value", "levels", "unmet")] for each in (report, alone)))
        return alone, read_rows("1.csv")

    def assert_checks(self, report, name, *words):
        checked = self.report("check", name, "1.csv", *words, "-o", "checked.csv")
        self.assertEqual(*([each[key] for key in ("placed", "value", "levels", "unmet")] for each in (report, checked)))
        self.assert_same_bytes("1.csv", "checked.csv")

    def test_priority_is_strict_and_nothing_overlaps_at_any_level(self):
        words = "--zoom", "0-9", "--priority", "rank"
        report, rows = self.assert_like_one_process((1, 2, 3, 8), self.write_rows("a.csv", cities(9000)), *words, *FAST)
        self.assertEqual(self.notices, "")
        self.assertEqual(report["levels"], [{"zoom": zoom, "placed": len(shown_at(rows, zoom))} for zoom in range(10)])
        for zoom in range(10):
            self.assertEqual(find_overlaps(rows, zoom) + find_overlaps(rows, zoom + 0.5), [], f"at zoom {zoom}")
            self.assertEqual(find_wronged(rows, zoom, "rank"), [], f"at zoom {zoom}")
        self.assert_checks(report, "a.csv", *words)

    def test_priorities_that_rise_along_a_border_and_differ_in_the_last_bit(self):
        rng = random.Random(2)
        rows = [{"lon": rng.gauss(0, 0.2), "lat": i / 2000, "width": 60, "height": 13, "rank": 2**52 + i} for i in range(2500)]
        _, placed = self.assert_like_one_process((2,), self.write_rows("a.csv", rows), "--zoom", "5-9", "--priority", "rank", *FAST)
        self.assertEqual([found for zoom in range(5, 10) for found in find_overlaps(placed, zoom) + find_wronged(placed, zoom, "rank")], [])

    def test_weights_requirements_pins_and_symbols(self):
        words = "--zoom", "2-8", "--weight", "worth", "--require", "must", "--pin", "pin", "--symbol-size", "size", "--padding", 1
        self.write_rows("a.csv", cities(9000, 2))
        report, rows = self.assert_like_one_process((3,), "a.csv", *words, *FAST)
        self.assertEqual(report["value"], sum(float(row["worth"]) * (9 - int(row["minzoom"])) for row in shown_at(rows, 8)))
        self.assertEqual(report["unmet"], sum(row["minzoom"] != "2" for row in rows if row["must"] == "1" or row["pin"]))
        self.assertEqual({row["position"] for row in shown_at(rows, 8) if row["pin"]}, {"SW"})
        self.assertEqual(self.notices, self.placard("solve", "a.csv", *words, *FAST, "--split").stderr)
        self.assertIn("has no room before level", self.notices)
        self.assert_checks(report, "a.csv", *words)

    def test_no_other_label_delays_a_required_one(self):
        rows = [{**row, "rank": row["rank"] - 10**6 * row["must"]} for row in cities(9000, 3)]
        alone = self.report("solve", self.write_rows("b.csv", [row for row in rows if row["must"]]), "--zoom", "0-9", *FAST)
        self.on(2, self.write_rows("a.csv", rows), "--zoom", "0-9", "--priority", "rank", "--require", "must", *FAST, "-o", "n.csv")
        required = [row for row in read_rows("n.csv") if row["must"] == "1"]
        self.assertGreaterEqual(sum(len(shown_at(required, zoom)) for zoom in range(10)), 0.93 * alone["value"])

    def test_the_labels_are_as_good_as_those_of_one_tile(self):
        """The greedy placement, which a time limit of 0 leaves, is several percent worse."""
        words = self.write_rows("a.csv", cities(9000, 4)), "--zoom", "0-9", "--priority", "rank"
        report, _ = self.assert_like_one_process((3,), *words)
        self.assertGreater(report["value"], 0.99 * self.report("solve", *words)["value"])
        hurried = self.on(2, *words, "--time-limit", 0, "-o", "n.csv")
        self.assertEqual(hurried["ending"], "time-limit")
        self.assertLess(hurried["value"], 0.97 * report["value"])
        self.assertEqual(find_wronged(read_rows("n.csv"), 6, "rank"), [])

    def test_measured_text_an_extent_and_rows_without_a_label(self):
        if harness.missing("text.so"):
            self.skipTest("the text module is not built")
        rows = [{"name": "" if i % 500 == 7 else "W" * 4000 if i == 9 else f"Town {i}", "lon": row["lon"], "lat": "" if i % 700 == 3 else row["lat"]}
                for i, row in enumerate(cities(5000, 5))]
        words = "--zoom", "1-5", "--extent", "-100,-50,100,50"
        report, _ = self.assert_like_one_process((3,), self.write_rows("a.csv", rows), *words, *FAST)
        self.assert_checks(report, "a.csv", *words)

    def test_a_signal_to_one_rank_ends_the_search_of_all_with_strict_labels(self):
        job = self.start(*MPIRUN, "-np", 2, BUILD / "placard-mpi", "solve", self.write_rows("a.csv", cities(5000, 8)), "--zoom", "0-6",
                         "--priority", "rank", "--split", "--time-limit", 500, "--json", "--threads", 1, "-o", "n.csv")
        wait_until(lambda: len(busy_ranks(job)) == 2, "the ranks to search")
        os.kill(busy_ranks(job)[-1], signal.SIGTERM)
        self.assertEqual(json.loads(job.communicate(timeout=120)[0])["ending"], "stopped")
        self.assertEqual(find_wronged(read_rows("n.csv"), 5, "rank"), [])

    def test_more_ranks_than_rows(self):
        self.assert_like_one_process((4,), self.write_rows("a.csv", cities(8)[:2]), "--zoom", "0-3")

    def test_what_goes_through_one_rank_says_so_and_is_the_same(self):
        words = "--zoom", "0-6", "--priority", "rank", *FAST
        outputs = ["geojson", "svg", "mbtiles"]
        self.write_rows("a.csv", cities(5000, 6))
        self.placard("solve", "a.csv", *words, "--split", "-o", "1.csv", *(word for kind in outputs for word in ("-o", f"1.{kind}")))
        Path("ranks").mkdir()
        self.on(3, "a.csv", *words, *(word for kind in outputs for word in ("-o", f"ranks/1.{kind}")), "-o", "n.csv")
        self.assertIn("1.geojson needs the whole map, so one rank reads it", self.notices)
        self.assert_same_bytes("1.csv", "n.csv")
        for kind in outputs:
            self.assert_same_bytes(f"1.{kind}", f"ranks/1.{kind}")
        self.write("a.csv.gz", gzip.compress(Path("a.csv").read_bytes()))
        self.on(3, "a.csv.gz", *words, "-o", "n.csv", "--checkpoint", "none", "--checkpoint-interval", 0)
        self.assertFalse(Path("none").exists())
        self.assertIn("so one rank reads it; the search is still split", self.notices)
        self.assert_same_bytes("1.csv", "n.csv")

    def test_a_record_knows_the_map_as_a_plain_run_does(self):
        words = self.write_rows("a.csv", cities(3000, 7)), "--zoom", "0-4", *FAST
        self.placard("solve", *words, "-o", "1.json")
        self.on(3, *words, "-o", "n.json")
        self.assertEqual(*(json.loads(Path(name).read_text())["instance"] for name in ("1.json", "n.json")))


if __name__ == "__main__":
    harness.main("placard-mpi", "mpirun")
