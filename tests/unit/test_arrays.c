/* A scene given in memory. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "placard.h"
#include "tests/unit/support.h"

#define assert_ok(status) assert_int_equal(status, PLACARD_OK)

enum { MOST = 21000 }; /* enough to be held in another order than the input's */

typedef struct {
    double x[MOST], y[MOST], width[MOST], height[MOST], rank[MOST], must[MOST], pin[MOST];
    double boxes[2][4 * MOST];
} arrays_t;

static const char *draw_arrays(arrays_t *arrays, size_t points, uint32_t side) {
    rng_t rng = {points};
    const char *path = scratch_path("points.csv");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs("x,y,width,height,rank,must,pin\n", file);
    for (size_t p = 0; p < points; p++) {
        arrays->x[p] = rng_below(&rng, side);
        arrays->y[p] = rng_below(&rng, side);
        arrays->width[p] = 10 + rng_below(&rng, 30);
        arrays->height[p] = 8;
        arrays->rank[p] = rng_below(&rng, 50);
        arrays->must[p] = rng_below(&rng, 40) == 0;
        arrays->pin[p] = rng_below(&rng, 40) ? 0 : 1 + rng_below(&rng, 8);
        fprintf(file, "%g,%g,%g,8,%g,%g,%g\n", arrays->x[p], arrays->y[p], arrays->width[p], arrays->rank[p],
                arrays->must[p], arrays->pin[p]);
    }
    fclose(file);
    return path;
}

static placard *fast_handle(void) {
    placard *handle = placard_new();
    assert_ok(placard_set(handle, "effort", "fast"));
    assert_ok(placard_set(handle, "padding", "1"));
    assert_ok(placard_set(handle, "symbol-size", "2"));
    return handle;
}

static void compare_with_file(size_t points, uint32_t side) {
    arrays_t *arrays = malloc(sizeof *arrays);
    assert_non_null(arrays);
    const char *path = draw_arrays(arrays, points, side);
    const char *names[] = {"weight", "priority", "require", "pin"},
               *headers[] = {"width", "rank", "must", "pin"};
    const double *columns[] = {arrays->width, arrays->rank, arrays->must, arrays->pin};
    placard *handles[] = {fast_handle(), fast_handle()};
    assert_ok(placard_load_points(handles[1], points, arrays->x, arrays->y, arrays->width, arrays->height));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_ok(placard_set(handles[0], names[i], headers[i]));
        assert_ok(placard_load_column(handles[1], names[i], columns[i]));
    }
    assert_ok(placard_set(handles[0], "obstacles", scratch_file("lake.csv", "x0,y0,x1,y1\n50,60,150,120\n")));
    assert_ok(placard_add_obstacles(handles[1], 1, (uint32_t[]){5},
                                    (double[]){50, 60, 150, 60, 150, 120, 50, 120, 50, 60}));
    assert_ok(placard_read(handles[0], path));
    for (int i = 0; i < 2; i++) {
        assert_ok(placard_solve(handles[i]));
        assert_ok(placard_boxes(handles[i], arrays->boxes[i]));
    }
    assert_memory_equal(arrays->boxes[0], arrays->boxes[1], 4 * points * sizeof(double));
    for (size_t p = 0; p < points; p++) {
        const double *box = arrays->boxes[1] + 4 * p;
        uint32_t position = placard_position(handles[1], p);
        assert_true(position ? fabs(box[2] - box[0] - arrays->width[p]) < 1e-9 : isnan(box[0]));
        assert_true(!position || arrays->pin[p] == 0 || position == arrays->pin[p]);
        assert_false(box[0] < 150 && box[2] > 50 && box[1] < 120 && box[3] > 60);
    }
    assert_in_range(placard_number(handles[1], "placed"), points / 2, points - 1);
    for (int i = 0; i < 2; i++) placard_free(handles[i]);
    free(arrays);
}

TEST(arrays_make_the_scene_that_a_file_does) {
    compare_with_file(300, 400);
    compare_with_file(MOST, 4000);
}

TEST(a_column_or_an_obstacle_changes_the_next_solve) {
    placard *handle = placard_new();
    double box[8];
    assert_ok(placard_load_points(handle, 2, (double[]){0, NAN}, (double[]){0, 0}, (double[]){30, 30},
                                  (double[]){7, 7}));
    assert_ok(placard_solve(handle));
    assert_ok(placard_boxes(handle, box));
    assert_memory_equal(box, ((double[]){0, 0, 30, 7}), 4 * sizeof *box);
    assert_true(isnan(box[4]));
    assert_ok(placard_add_obstacles(handle, 2, (uint32_t[]){1, 2}, (double[]){5, 5, -5, -9, -5, 9}));
    assert_int_equal(placard_boxes(handle, box), PLACARD_BAD_USAGE);
    assert_ok(placard_solve(handle));
    assert_int_equal(placard_position(handle, 0), 3); /* SE */
    assert_ok(placard_load_column(handle, "pin", (double[]){1, 0}));
    assert_ok(placard_solve(handle));
    assert_true(placard_number(handle, "unmet") == 1 && placard_position(handle, 0) == 0);
    assert_ok(placard_load_column(handle, "pin", NULL));
    assert_ok(placard_solve(handle));
    assert_int_equal(placard_position(handle, 0), 3);
    placard_free(handle);
}

static void assert_refused(const placard *handle, placard_status status, const char *part) {
    assert_true(status == PLACARD_BAD_INPUT || status == PLACARD_BAD_USAGE);
    assert_non_null(strstr(placard_error(handle), part));
}

TEST(bad_arrays_are_refused_and_named) {
    placard *handle = placard_new();
    const double two[] = {1, 2};
    assert_refused(handle, placard_load_column(handle, "pin", two), "no problem is loaded");
    assert_refused(handle, placard_load_points(handle, 2, two, NULL, two, two), "NULL");
    assert_refused(handle, placard_load_points(handle, 2, two, two, NULL, NULL), "label-size");
    assert_refused(handle, placard_load_points(handle, 2, two, two, (double[]){1, NAN}, two),
                   "point 2 has width");
    assert_refused(handle, placard_load_points(handle, 2, (double[]){INFINITY, 0}, two, two, two),
                   "point 1 has x inf");
    assert_ok(placard_load_points(handle, 2, two, two, two, two));
    assert_refused(handle, placard_load_column(handle, "colour", two), "no column");
    assert_refused(handle, placard_load_column(handle, "pin", (double[]){1, 9}), "point 2 has pin 9");
    assert_refused(handle, placard_load_weights(handle, (double[]){1, -1}), "point 2 has weight -1");
    assert_refused(handle, placard_add_obstacles(handle, 1, (uint32_t[]){1}, (double[]){NAN, 0}),
                   "obstacle 1");
    assert_ok(placard_solve(handle));
    assert_true(placard_number(handle, "value") == 2);
    assert_ok(placard_load_graph(handle, 2, (uint32_t[]){1, 1}, 0, NULL));
    assert_refused(handle, placard_load_column(handle, "require", two), "is for maps");
    assert_refused(handle, placard_add_obstacles(handle, 1, (uint32_t[]){1}, two), "are for maps");
    assert_ok(placard_solve(handle));
    placard_free(handle);
}

enum { CROWD = 300, CROWD_SIDE = 300 }; /* too many points to show all labels */

/* Solves the arrays with this seed into boxes[1], from `start` if that is not NULL. */
static placard *solve_crowd(arrays_t *arrays, const char *leaders, const char *seed, const double *start) {
    placard *handle = fast_handle();
    assert_ok(placard_set(handle, "seed", seed));
    if (leaders) assert_ok(placard_set(handle, "leaders", leaders));
    assert_ok(placard_load_points(handle, CROWD, arrays->x, arrays->y, arrays->width, arrays->height));
    if (start) assert_ok(placard_load_start(handle, start));
    assert_ok(placard_solve(handle));
    assert_ok(placard_boxes(handle, arrays->boxes[1]));
    return handle;
}

/* With a labeling in boxes[0]. */
static arrays_t *new_crowd(const char *leaders) {
    arrays_t *arrays = malloc(sizeof *arrays);
    assert_non_null(arrays);
    draw_arrays(arrays, CROWD, CROWD_SIDE);
    placard *handle = solve_crowd(arrays, leaders, "1", NULL);
    assert_true(placard_number(handle, "placed") < CROWD);
    assert_ok(placard_boxes(handle, arrays->boxes[0]));
    placard_free(handle);
    return arrays;
}

static size_t count_moved(const arrays_t *arrays) {
    size_t moved = 0;
    for (size_t i = 0; i < 4 * (size_t)CROWD; i += 4) {
        const double *before = arrays->boxes[0] + i, *after = arrays->boxes[1] + i;
        bool has_moved = isnan(before[0]) ? !isnan(after[0]) : before[0] != after[0] || before[1] != after[1];
        moved += has_moved;
    }
    return moved;
}

static const char *const leader_choices[] = {NULL, "25"};

TEST(a_start_holds_all_labels_until_it_is_taken_away) {
    for (size_t i = 0; i < COUNT_OF(leader_choices); i++) {
        arrays_t *arrays = new_crowd(leader_choices[i]);
        placard *handle = solve_crowd(arrays, leader_choices[i], "2", arrays->boxes[0]);
        assert_int_equal(count_moved(arrays), 0);
        assert_ok(placard_load_start(handle, NULL));
        assert_int_not_equal(placard_boxes(handle, arrays->boxes[1]), PLACARD_OK);
        assert_ok(placard_solve(handle));
        assert_ok(placard_boxes(handle, arrays->boxes[1]));
        assert_true(count_moved(arrays) > CROWD / 10);
        placard_free(handle);
        free(arrays);
    }
}

TEST(a_new_point_moves_few_labels) {
    for (size_t i = 0; i < COUNT_OF(leader_choices); i++) {
        arrays_t *arrays = new_crowd(leader_choices[i]);
        memset(arrays->boxes[0], 0, 4 * sizeof(double));
        arrays->x[0] = CROWD_SIDE + 50;
        placard_free(solve_crowd(arrays, leader_choices[i], "2", arrays->boxes[0]));
        assert_true(arrays->boxes[1][2] > CROWD_SIDE);
        assert_in_range(count_moved(arrays), 1, CROWD / 10);
        free(arrays);
    }
}

TEST(a_start_gives_no_sizes) {
    for (size_t i = 0; i < COUNT_OF(leader_choices); i++) {
        arrays_t *arrays = new_crowd(leader_choices[i]);
        for (size_t p = 0; p < CROWD; p++) arrays->height[p] = 12;
        placard *handle = solve_crowd(arrays, leader_choices[i], "1", arrays->boxes[0]);
        assert_true(placard_number(handle, "placed") > 60);
        for (const double *box = arrays->boxes[1]; box < arrays->boxes[1] + 4 * (size_t)CROWD; box += 4)
            assert_true(isnan(box[0]) || fabs(box[3] - box[1] - 12) < 1e-9);
        placard_free(handle);
        free(arrays);
    }
}

TEST(a_bad_start_is_refused_and_named) {
    placard *handle = placard_new();
    const double two[] = {1, 2}, boxes[] = {0, 0, 1, 1, 5, 5, 4, 6};
    assert_int_not_equal(placard_load_start(handle, boxes), PLACARD_OK);
    assert_ok(placard_load_points(handle, 2, two, two, two, two));
    assert_refused(handle, placard_load_start(handle, boxes), "box of point 2");
    assert_refused(handle, placard_load_start(handle, (double[8]){0, 0, INFINITY, 1}), "box of point 1");
    assert_ok(placard_solve(handle));
    assert_ok(placard_load_graph(handle, 2, (uint32_t[]){1, 1}, 0, NULL));
    assert_refused(handle, placard_load_start(handle, boxes), "conflict graph");
    placard_free(handle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_make_the_scene_that_a_file_does),
        cmocka_unit_test(a_column_or_an_obstacle_changes_the_next_solve),
        cmocka_unit_test(bad_arrays_are_refused_and_named),
        cmocka_unit_test(a_start_holds_all_labels_until_it_is_taken_away),
        cmocka_unit_test(a_new_point_moves_few_labels),
        cmocka_unit_test(a_start_gives_no_sizes),
        cmocka_unit_test(a_bad_start_is_refused_and_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
