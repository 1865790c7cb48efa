"""Features that are each right alone, used together."""
import math
import os
from pathlib import Path

import harness
from harness import BUILD, CASES, ROOT, Case, box_of, read_rows

PLACES = CASES / "places"
CROWDED = PLACES / "s.csv", "--size", "500x300", "--label-size", "40x9"


def labels(path):
    return {row["id"]: [row[key] for key in ("placed", "x0", "y0", "x1", "y1")] for row in read_rows(path)}


def dots(path):
    return {row["id"]: (float(row["page_x"]), float(row["page_y"])) for row in read_rows(path)}


class Meeting(Case):
    def need(self, *needs):
        if harness.missing(*needs):
            self.skipTest(f"{harness.missing(*needs)} is not here")


class Leaders(Meeting):
    def test_no_bound_is_below_what_solve_shows(self):
        words = CASES / "false-optimum" / "a.csv", "--size", "90x50", "--fit=false", "--leaders", 30
        self.assertEqual(self.report("solve", *words)["placed"], 7)
        self.assertEqual(self.report("prove", *words)["bound"], 7)

    def test_a_bound_that_is_not_reached_is_by_area_and_says_so(self):
        words = *CROWDED, "--leaders", 20, "--effort", "fast"
        self.assertIn("may be weak", self.placard("prove", *words).stderr)
        proof = self.report("prove", *words)
        self.assertFalse(proof["optimal"])
        self.assertGreaterEqual(proof["bound"], self.report("solve", *CROWDED, "--leaders", 20)["placed"])

    def test_a_start_gives_places_and_the_input_gives_sizes(self):
        words = "--size", "300x300", "--fit=false", "--leaders", 80
        self.placard("solve", CASES / "taller" / "a.csv", *words, "-o", "before.csv")
        self.placard("solve", CASES / "taller" / "b.csv", *words, "--start", "before.csv", "-o", "after.sol", "-o", "after.csv")
        self.assertEqual([y1 - y0 for _, y0, _, y1 in map(box_of, read_rows("after.csv"))], [30] * 5)
        self.assertEqual(self.report("check", CASES / "taller" / "b.csv", "after.sol", *words)["placed"], 5)

    def test_preferences_get_a_notice(self):
        self.assertIn("--preferences does nothing with --leaders", self.placard("solve", *CROWDED, "--leaders", 20, "--effort", "fast", "--preferences").stderr)

    def test_the_seed_and_the_effort_reach_the_leaders(self):
        def leaders(*words):
            self.placard("solve", *CROWDED, "--leaders", 20, *words, "-o", "a.csv")
            return {(row["id"], row["leader_x"], row["leader_y"]) for row in read_rows("a.csv") if row["leader_x"]}

        first = leaders("--effort", "fast")
        self.assertEqual(first, leaders("--effort", "fast", "--seed", 1))
        for other in leaders("--effort", "fast", "--seed", 2), leaders("--effort", "normal"):
            self.assertLess(len(first & other), len(first) / 2)

    def test_a_time_limit_that_cuts_the_search_is_the_ending(self):
        words = "solve", *CROWDED, "--leaders", 20, "--effort", "fast"
        self.assertEqual(self.report(*words)["ending"], "finished")
        self.assertEqual(self.report(*words, "--time-limit", 0)["ending"], "time-limit")


class Starts(Meeting):
    def test_a_layer_keeps_its_view_when_its_outermost_point_goes(self):
        self.need("gis.so")
        words = "--size", "800x400", "--label-size", "30x8", "--placement", "auto"
        self.placard("solve", PLACES / "all.csv", *words, "-o", "1.csv")
        self.placard("solve", PLACES / "less.csv", *words, "--start", "1.csv", "-o", "2.csv")
        earlier = dots("1.csv")
        for name, dot in dots("2.csv").items():
            self.assertLess(math.dist(dot, earlier[name]), 0.01)
        before = labels("1.csv")
        self.assertLessEqual(sum(label != before[name] for name, label in labels("2.csv").items()), 5)

    def test_a_proof_moves_no_held_label(self):
        self.need("solver")
        words = PLACES / "s.csv", "--size", "600x400", "--label-size", "40x9"
        start = self.report("solve", *words, "--algorithm", "greedy", "-o", "1.csv")
        proof = self.report("prove", *words, "--start", "1.csv", "--set", "passes=1", "-o", "2.csv")
        self.assertEqual(labels("2.csv"), labels("1.csv"))
        self.assertGreater(proof["bound"], start["placed"] + 20)

    def test_a_scene_with_repeated_names_starts_from_its_own_output(self):
        self.need("gis.so", "text.so")
        words = "solve", ROOT / "examples" / "world" / "europe.json", "--effort", "fast"
        self.placard(*words, "-o", "1.csv")
        self.placard(*words, "--start", "1.csv", "--seed", 2, "-o", "2.csv")
        shown = [row["id"] for row in read_rows("1.csv") if row["layer"] == "rivers" and row["placed"] == "1"]
        self.assertLess(len(set(shown)), len(shown))
        self.assert_same_bytes("1.csv", "2.csv")


class Colors(Meeting):
    def test_a_color_changes_only_pictures(self):
        for objective in "select", "free":
            words = "solve", *CROWDED, "--effort", "fast", "--objective", objective
            self.placard(*words, "-o", "plain.csv")
            self.placard(*words, "--stroke", "red", "--fill", "blue", "--color", "green", "-o", "colored.csv")
            self.assert_same_bytes("plain.csv", "colored.csv")


class SplitGuesses(Meeting):
    """In each table, the first half of the rows would lead to another guess than the second."""

    def setUp(self):
        super().setUp()
        self.need("placard-mpi", "mpirun")

    def table(self, header, first, second):
        rows = [(first if i < 20 else second).format(n=i % 20 + 1, m=i * 7 % 20 + 1).ljust(30, "_") for i in range(40)]
        return self.write("a.csv", "\n".join([header, *rows, ""]))

    def on_two_ranks(self, path, **more):
        """Open MPI leaks in plug-ins that it has unloaded by the end, so no suppression can name them."""
        environment = {**os.environ, "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}
        return self.call("mpirun", "--oversubscribe", "--bind-to", "none", "-np", 2, BUILD / "placard-mpi", "solve", path, "--split", "--label-size", "20x5",
                         "--effort", "fast", "-o", "2.csv", env=environment, **more)

    def assert_guesses_as_one_process(self, path):
        whole = self.placard("solve", path, "--label-size", "20x5", "-o", "whole.csv")
        self.placard("solve", path, "--split", "--label-size", "20x5", "--effort", "fast", "-o", "1.csv")
        self.assertEqual(self.on_two_ranks(path).stderr, whole.stderr)
        self.assert_same_bytes("1.csv", "2.csv")
        self.assertEqual(dots("2.csv"), dots("whole.csv"))
        return whole.stderr

    def test_a_hemisphere_in_the_unit(self):
        self.assertIn("towards the west", self.assert_guesses_as_one_process(CASES / "hemisphere" / "a.csv"))

    def test_a_column_that_has_hemispheres_only_in_some_rows(self):
        self.assertEqual(self.assert_guesses_as_one_process(self.table("lon,lat,lon_dir,name", "{n},{m},W,a", "{n},{m},up,a")), "")

    def test_columns_of_hemispheres_that_are_blank_in_some_rows(self):
        notices = self.assert_guesses_as_one_process(self.table("lon (W),a,lat,b,name", "{n},E,{m},S,a", "{n},,{m},,a"))
        self.assertIn('"b" is taken for the hemisphere', notices)

    def test_letters_in_some_rows(self):
        self.assert_guesses_as_one_process(self.table("x,y,name", "{n},{m},a", "{n}W,{m}N,a"))

    def test_hours_in_some_rows(self):
        self.assertIn("taken for hours", self.assert_guesses_as_one_process(self.table("ra lon,dec lat,name", "{n},{m},a", "{n} 30 00,{m},a")))

    def test_numbers_that_are_too_large_for_degrees_in_some_rows(self):
        self.assertEqual(self.assert_guesses_as_one_process(self.table("X,Y,name", "{n}.5,{m},a", "{n}00.5,{m}00,a")), "")

    def test_a_rank_that_fails_leaves_no_other_waiting(self):
        for last, cause in ("1,2,3,4,5,6", "a.csv:42"), ("1,95,a", "are lon and lat swapped"):
            self.table("lon (W),lat,name", "{n},{m},a", "{n},{m},a")
            self.write("a.csv", Path("a.csv").read_text() + last + "\n")
            self.assertIn(cause, self.on_two_ranks("a.csv", status=1).stderr)


if __name__ == "__main__":
    harness.main()
