/* The verifier's spatial index, and damage that no file can express. tests/test_verify.py has the rest. */
#include <math.h>

#include "api/handle.h"
#include "tests/unit/support.h"
#include "verify/grid.h"

enum { BOXES = 3000, SEARCHES = 600 };

/* Most are as large as labels, some are flat, and some up to a million times larger. Their sides are whole,
 * so that many just touch. */
static box_t draw_box(rng_t *rng, double shift) {
    double scale = rng_below(rng, 8) ? 1 : ldexp(1, (int)rng_below(rng, 21));
    double x = shift + rng_below(rng, 2000), y = rng_below(rng, 600) - shift;
    return (box_t){.x0 = x - scale * rng_below(rng, 20),
                   .y0 = y - scale * rng_below(rng, 4),
                   .x1 = x + scale * rng_below(rng, 20),
                   .y1 = y + rng_below(rng, 8)};
}

static void count_visit(void *visits, uint32_t item) {
    ((uint32_t *)visits)[item]++;
}

static void compare_with_all_pairs(const grid_t *grid, box_t box) {
    uint32_t visits[BOXES] = {0};
    grid_search(grid, box, count_visit, visits);
    for (uint32_t item = 0; item < grid->count; item++) {
        box_t other = grid->box[item];
        bool touches = other.x0 <= box.x1 && box.x0 <= other.x1 && other.y0 <= box.y1 && box.y0 <= other.y1;
        assert_int_equal(visits[item], touches);
    }
}

TEST(the_grid_visits_each_box_that_touches_once) {
    const uint32_t counts[] = {0, 1, 40, BOXES};
    const double shifts[] = {0, -1000, 1e15};
    for (size_t i = 0; i < COUNT_OF(counts) * COUNT_OF(shifts); i++) {
        rng_t rng = {i};
        grid_t grid;
        double shift = shifts[i / COUNT_OF(counts)];
        assert_true(grid_open(&grid, counts[i % COUNT_OF(counts)]));
        for (uint32_t item = 0; item < grid.count; item++)
            grid.box[item] = item % 10 == 9 ? BOX_EMPTY : draw_box(&rng, item % 2 ? shift : 0);
        assert_true(grid_build(&grid));
        for (int tier = 0; grid.count == BOXES && tier < GRID_TIERS; tier++)
            assert_true(grid.tier[tier].count > 0);
        for (int search = 0; search < SEARCHES; search++)
            compare_with_all_pairs(&grid, draw_box(&rng, search % 2 ? shift : 0));
        grid_free(&grid);
    }
}

/* `check` takes a label's position from its box, so only a search can get it wrong. */
TEST(a_position_that_is_not_the_side_of_the_box_fails_the_run) {
    placard *handle = placard_new();
    const double x[] = {0, 100}, y[] = {0, 0}, width[] = {30, 30}, height[] = {8, 8};
    assert_int_equal(placard_load_points(handle, 2, x, y, width, height), PLACARD_OK);
    assert_int_equal(placard_solve(handle), PLACARD_OK);
    for (position_t position = 0; position < NAMED_POSITIONS; position++) {
        fault_t fault = {0};
        handle->result.placed.traits[1].position = position;
        bool is_sound =
            result_verify(&handle->result, &handle->instance, &(context_t){.threads = 1, .fault = &fault});
        assert_int_equal(is_sound, position == 0);
        if (is_sound) continue;
        assert_int_equal(fault.status, PLACARD_INTERNAL);
        assert_non_null(strstr(fault.message, "label 2 is not on the side of its point"));
    }
    placard_free(handle);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_grid_visits_each_box_that_touches_once),
        cmocka_unit_test(a_position_that_is_not_the_side_of_the_box_fails_the_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
