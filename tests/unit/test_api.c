/* The public API, as a program that links the library uses it. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "placard.h"
#include "tests/unit/support.h"

#define assert_ok(status) assert_int_equal(status, PLACARD_OK)

static placard *generated(const char *points, const char *algorithm) {
    placard *handle = placard_new();
    const char *settings[][2] = {{"points", points},
                                 {"algorithm", algorithm},
                                 {"effort", "fast"},
                                 {"threads", "2"},
                                 {"objective", "free"}};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        assert_ok(placard_set(handle, settings[i][0], settings[i][1]));
    assert_ok(placard_generate(handle));
    return handle;
}

TEST(weights_decide_between_two_labels) {
    placard *handle = placard_new();
    assert_ok(placard_load_graph(handle, 2, (uint32_t[]){1, 1}, 1, (uint32_t[]){0, 1}));
    assert_ok(placard_solve(handle));
    assert_true(placard_number(handle, "placed") == 2 && placard_number(handle, "overlaps") == 1);
    assert_ok(placard_set(handle, "objective", "select"));
    for (uint32_t heavy = 0; heavy < 2; heavy++) {
        assert_ok(placard_load_weights(handle, (double[]){heavy ? 1 : 2.5, heavy ? 2.5 : 1}));
        assert_ok(placard_solve(handle));
        assert_int_equal(placard_position(handle, heavy), 1);
        assert_int_equal(placard_position(handle, 1 - heavy), 0);
        assert_true(placard_number(handle, "value") == 2.5);
    }
    placard_free(handle);
}

TEST(a_point_without_candidates_stays_hidden_under_any_objective) {
    placard *handle = placard_new();
    assert_ok(placard_load_boxes(handle, 3, (uint32_t[]){1, 0, 1}, (double[]){0, 0, 2, 2, 1, 1, 3, 3}));
    const char *objectives[] = {"select", "free", "overlaps"};
    for (size_t i = 0; i < 3; i++) {
        assert_ok(placard_set(handle, "objective", objectives[i]));
        assert_ok(placard_solve(handle));
        assert_true(placard_number(handle, "placed") == (i ? 2 : 1) && placard_position(handle, 1) == 0);
        assert_ok(placard_write(handle, scratch_path("boxes.csv")));
        assert_ok(placard_write(handle, scratch_path("boxes.svg")));
    }
    placard_free(handle);
}

TEST(misuse_gives_a_status_and_a_message) {
    placard *handle = placard_new();
    assert_int_equal(placard_solve(handle), PLACARD_BAD_USAGE);
    assert_int_equal(placard_solve(NULL), PLACARD_BAD_USAGE);
    assert_int_equal(placard_read(handle, NULL), PLACARD_BAD_USAGE);
    assert_int_equal(placard_write(handle, scratch_path("a.sol")), PLACARD_BAD_USAGE);
    assert_int_equal(placard_write(handle, scratch_path("a.csv")), PLACARD_BAD_USAGE);
    assert_int_equal(placard_set(handle, "threads", "0"), PLACARD_BAD_USAGE);
    assert_non_null(strstr(placard_error(handle), "from 1 to 4096"));
    assert_int_equal(placard_load_graph(handle, 2, (uint32_t[]){1, 1}, 1, (uint32_t[]){0, 2}),
                     PLACARD_BAD_INPUT);
    assert_int_equal(placard_load_graph(handle, 1, (uint32_t[]){65}, 0, NULL), PLACARD_BAD_INPUT);
    assert_int_equal(placard_load_graph(handle, SIZE_MAX, (uint32_t[]){1}, 0, NULL), PLACARD_BAD_INPUT);
    assert_int_equal(placard_load_boxes(handle, 1, (uint32_t[]){1}, (double[]){0, 0, NAN, 1}),
                     PLACARD_BAD_INPUT);
    assert_int_equal(placard_points(handle), 0);
    assert_null(placard_report(handle));
    assert_true(isnan(placard_number(handle, "free")));
    assert_ok(placard_set(handle, "threads", NULL));
    assert_string_equal(placard_error(handle), "");
    placard_free(handle);
    placard_free(NULL);
}

TEST(every_described_default_is_a_valid_value) {
    placard *handle = placard_new();
    size_t defaults = 0;
    for (size_t row = 0; placard_describe("options", row, "name"); row++) {
        const char *initial = placard_describe("options", row, "default");
        if (*initial) assert_ok(placard_set(handle, placard_describe("options", row, "name"), initial));
        defaults += *initial != '\0';
    }
    assert_true(defaults > 5);
    assert_string_equal(placard_describe("algorithms", 0, "name"), "auto");
    assert_null(placard_describe("options", 10000, "name"));
    assert_null(placard_describe("nothing", 0, "name"));
    placard_free(handle);
}

static void stop_now(void *handle, double seconds, double value) {
    assert_true(seconds >= 0 && value > 0);
    placard_request_stop(handle);
}

TEST(a_stop_ends_one_solve_and_not_the_next) {
    placard *handle = generated("2000", "auto");
    placard_on_progress(handle, stop_now, handle);
    assert_ok(placard_solve(handle));
    assert_non_null(strstr(placard_report(handle), "\"stopped\""));
    double stopped = placard_number(handle, "free");
    placard_on_progress(handle, NULL, NULL);
    assert_ok(placard_solve(handle));
    assert_true(placard_number(handle, "free") > stopped);
    placard_free(handle);
}

static void *solve_in_thread(void *handle) {
    return placard_solve(handle) == PLACARD_OK ? handle : NULL;
}

TEST(two_solves_at_once_give_what_each_gives_alone) {
    const char *algorithms[] = {"auto", "popmusic", "loga", "tabu"};
    for (size_t a = 0; a < COUNT_OF(algorithms); a++) {
        const char *points = a ? "600" : "5000";
        placard *alone = generated(points, algorithms[a]),
                *pair[2] = {generated(points, algorithms[a]), generated(points, algorithms[a])};
        pthread_t threads[2];
        assert_ok(placard_solve(alone));
        for (int i = 0; i < 2; i++)
            assert_int_equal(pthread_create(threads + i, NULL, solve_in_thread, pair[i]), 0);
        for (int i = 0; i < 2; i++) {
            void *result = NULL;
            pthread_join(threads[i], &result);
            assert_non_null(result);
            for (size_t p = 0; p < placard_points(alone); p++)
                assert_int_equal(placard_position(pair[i], p), placard_position(alone, p));
            placard_free(pair[i]);
        }
        placard_free(alone);
    }
}

TEST(a_written_graph_reads_back_as_the_same_instance) {
    placard *handle = generated("3000", "auto");
    assert_ok(placard_solve(handle));
    double clear = placard_number(handle, "free");
    assert_ok(placard_write(handle, scratch_path("map.sol")));
    assert_ok(placard_write(handle, scratch_path("map.dat")));
    assert_ok(placard_read(handle, scratch_path("map.dat")));
    assert_ok(placard_check(handle, scratch_path("map.sol")));
    assert_true(placard_number(handle, "free") == clear && placard_number(handle, "valid") == 1);
    placard_free(handle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_decide_between_two_labels),
        cmocka_unit_test(a_point_without_candidates_stays_hidden_under_any_objective),
        cmocka_unit_test(misuse_gives_a_status_and_a_message),
        cmocka_unit_test(every_described_default_is_a_valid_value),
        cmocka_unit_test(a_stop_ends_one_solve_and_not_the_next),
        cmocka_unit_test(two_solves_at_once_give_what_each_gives_alone),
        cmocka_unit_test(a_written_graph_reads_back_as_the_same_instance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
