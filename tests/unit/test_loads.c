#include "search/first_fit.h"
#include "search/loads.h"
#include "tests/unit/support.h"

/* Seeds that are 1 more than a multiple of 3 give `select`. Some points are wider than a chunk. */
static sample_t *select_sample(uint64_t number, uint32_t points) {
    static const uint32_t positions[] = {3, 8, 13, 32, 40, 64};
    return sample_new(3 * number + 1, points, positions[number % COUNT_OF(positions)]);
}

/* By the sample's own matrix of overlaps, and the loads that the slots were given. */
static void assert_gains_follow_labels(const sample_t *sample, const slots_t *slots, const int16_t *empty) {
    position_t choice[SAMPLE_POINTS];
    for (point_t p = 0; p < sample->points; p++) choice[p] = slots_position(slots, p);
    assert_true(plain_obeys_rule(sample, choice));
    for (point_t p = 0; p < sample->points; p++) {
        for (mask_t left = sample->problem.usable[p]; left; left &= left - 1) {
            uint32_t slot = slots->first_slot[p] + mask_first(left);
            int32_t gain = empty[slot];
            for (point_t q = 0; q < sample->points; q++)
                if (q != p && choice[q] != HIDDEN &&
                    sample->overlap[sample->first[p] + mask_first(left)][sample->first[q] + choice[q]])
                    gain -= slots->load[slots->first_slot[q] + choice[q]];
            assert_int_equal(slots->tile.gain[slot], gain);
        }
    }
}

TEST(maintained_loads_equal_a_recount_after_any_moves) {
    for (uint64_t number = 0; number < 24; number++) {
        sample_t *sample = select_sample(number, 40);
        EACH_KERNEL_SET(kernels) {
            static int16_t empty[40 * 2 * MAX_POSITIONS];
            slots_t slots = {0};
            rng_t rng = {number};
            assert_true(slots_open(&slots, &sample->problem, kernels));
            slots_scale(&slots, 0.01);
            memcpy(empty, slots.tile.gain, (size_t)slots.chunks * CHUNK * sizeof *empty);
            for (int move = 0; move < 300; move++) {
                point_t p = rng_below(&rng, sample->points);
                position_t to = move % 5 ? position_draw(sample->problem.usable[p], HIDDEN, &rng) : HIDDEN;
                kernels->loads_move(&slots.tile, p, to == HIDDEN ? NO_SLOT : slots.first_slot[p] + to);
                assert_int_equal(slots_position(&slots, p), to);
                if (move % 60 == 59) assert_gains_follow_labels(sample, &slots, empty);
            }
            assert_true(slots_match_recount(&slots, 0.01));
            assert_false(slots_match_recount(&slots, 1e6));
            slots_free(&slots);
        }
        sample_free(sample);
    }
}

static void improve(const sample_t *sample, const kernels_t *kernels, const control_t *control,
                    uint32_t sweeps, position_t *choice) {
    static cooling_t cooling;
    cooling_prepare(&cooling, 0.2, 0.1, 3);
    loads_t loads = {0};
    recipe_t recipe = {.kernels = kernels, .cooling = &cooling, .control = control, .sweeps = sweeps};
    assert_true(
        loads_improve(&loads, &recipe, &sample->problem, choice, (float[SAMPLE_POINTS]){0}, &(rng_t){9}));
    assert_true(plain_obeys_rule(sample, choice));
    loads_free(&loads);
}

TEST(every_kernel_set_anneals_loads_like_the_scalar_one) {
    for (uint64_t number = 0; number < 36; number++) {
        sample_t *sample = select_sample(number, 50);
        position_t start[SAMPLE_POINTS], expected[SAMPLE_POINTS], choice[SAMPLE_POINTS];
        sample_draw_choice(sample, start);
        EACH_KERNEL_SET(kernels) {
            memcpy(choice, start, sample->points);
            improve(sample, kernels, &CONTROL_NONE, 30, choice);
            if (set == 0) memcpy(expected, choice, sample->points);
            assert_memory_equal(choice, expected, sample->points);
            assert_false(score_better(plain_tally(sample, start).score, plain_tally(sample, choice).score));
        }
        sample_free(sample);
    }
}

TEST(loads_find_the_best_value_of_nearly_all_small_problems) {
    int missed = 0;
    for (uint64_t number = 0; number < 60; number++) {
        sample_t *sample = sample_new(3 * number + 1, 7, 4);
        position_t choice[SAMPLE_POINTS];
        assert_true(first_fit(&sample->problem, choice));
        improve(sample, kernels_find("auto"), &CONTROL_NONE, 300, choice);
        missed +=
            plain_tally(sample, choice).score.value != brute_force(sample, sample->problem.usable).value;
        sample_free(sample);
    }
    assert_in_range(missed, 0, 1);
}

static void assert_no_label_has_room(const sample_t *sample, const position_t *choice) {
    for (point_t p = 0; p < sample->points; p++)
        for (mask_t left = choice[p] == HIDDEN ? sample->problem.usable[p] : 0; left; left &= left - 1)
            assert_true(plain_hits(sample, choice, p, mask_first(left)) > 0);
}

TEST(an_anneal_that_is_cut_short_is_quenched) {
    for (uint64_t number = 0; number < 12; number++) {
        sample_t *sample = select_sample(number, 50);
        position_t choice[SAMPLE_POINTS];
        memset(choice, HIDDEN, sample->points);
        improve(sample, kernels_find("auto"), &(control_t){.deadline = 0}, 1000000, choice);
        assert_true(plain_tally(sample, choice).placed > 10);
        sample_free(sample);
    }
}

TEST(the_first_fit_leaves_no_room_and_obeys_every_rule) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        sample_t *sample = sample_new(seed, 60, 1 + (uint32_t)seed % 20);
        position_t choice[SAMPLE_POINTS];
        assert_true(first_fit(&sample->problem, choice));
        assert_true(plain_obeys_rule(sample, choice));
        assert_no_label_has_room(sample, choice);
        sample_free(sample);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maintained_loads_equal_a_recount_after_any_moves),
        cmocka_unit_test(every_kernel_set_anneals_loads_like_the_scalar_one),
        cmocka_unit_test(loads_find_the_best_value_of_nearly_all_small_problems),
        cmocka_unit_test(an_anneal_that_is_cut_short_is_quenched),
        cmocka_unit_test(the_first_fit_leaves_no_room_and_obeys_every_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
