#include <stdlib.h>

#include "model/labeling.h"
#include "model/reduce.h"
#include "model/reduced.h"
#include "model/rivals.h"
#include "model/subproblem.h"
#include "parallel/cluster.h"
#include "search/exhaustive.h"
#include "tests/unit/support.h"

static void assert_counters(const sample_t *sample, const labeling_t *labeling) {
    tally_t plain = plain_tally(sample, labeling->choice);
    assert_same_score(labeling->tally.score, plain.score);
    assert_int_equal(labeling->tally.placed, plain.placed);
    assert_int_equal(labeling->tally.free, plain.free);
    assert_int_equal(labeling->tally.overlaps, plain.overlaps);
    for (point_t p = 0; p < sample->points; p++) {
        for (position_t i = 0; i < sample->count[p]; i++) {
            assert_int_equal(labeling_hits(labeling, p, i), plain_hits(sample, labeling->choice, p, i));
            assert_int_equal(mask_has(labeling->blocked[p], i), labeling_hits(labeling, p, i) > 0);
        }
    }
    assert_true(labeling_is_consistent(labeling));
}

TEST(counters_equal_a_recount_after_any_moves) {
    static const uint32_t widths[] = {2, 4, 8, 11, 20, 64};
    for (uint64_t seed = 0; seed < 72; seed++) {
        sample_t *sample = sample_new(seed, 14, widths[seed % 7 % 6]);
        labeling_t labeling;
        assert_true(labeling_open(&labeling, &sample->problem));
        bool forced = sample->problem.objective == OBJECTIVE_SELECT && seed % 2;
        for (int move = 0; move < 60; move++) {
            point_t p = rng_below(&sample->rng, sample->points);
            position_t to =
                rng_below(&sample->rng, 6) ? (position_t)rng_below(&sample->rng, sample->count[p]) : HIDDEN;
            score_t promised = score_add(labeling.tally.score,
                                         (forced ? labeling_force_delta : labeling_delta)(&labeling, p, to));
            (forced ? labeling_force : labeling_move)(&labeling, p, to);
            assert_same_score(labeling.tally.score, promised);
            assert_counters(sample, &labeling);
        }
        labeling_free(&labeling);
        sample_free(sample);
    }
}

TEST(rival_lists_hold_exactly_the_conflicts) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        sample_t *sample = sample_new(seed, 20, 3 + 5 * (uint32_t)seed);
        rivals_t rivals;
        fault_t fault = {0};
        assert_true(rivals_build(&rivals, &sample->problem.graph, NULL, &fault));
        for (candidate_t a = 0; a < rivals.candidates; a++) {
            uint32_t next = rivals.first[a];
            for (candidate_t b = 0; b < rivals.candidates; b++)
                if (sample->overlap[a][b]) assert_int_equal(rivals.rival[next++], b);
            assert_int_equal(next, rivals.first[a + 1]);
        }
        rivals_free(&rivals);
        sample_free(sample);
    }
}

TEST(reductions_keep_the_brute_force_optimum) {
    uint32_t removed = 0;
    for (uint64_t seed = 0; seed < 2400; seed++) {
        sample_t *sample =
            seed % 25 ? sample_new(seed, 7, 1 + (uint32_t)seed / 36 % 3) : sample_new(seed, 3, 12);
        mask_t remaining[SAMPLE_POINTS];
        assert_true(reduce_positions(&sample->problem, remaining, &CONTROL_NONE, 1));
        assert_same_score(brute_force(sample, remaining), brute_force(sample, sample->problem.usable));
        for (point_t p = 0; p < sample->points; p++)
            removed += mask_count(sample->problem.usable[p] ^ remaining[p]);
        sample_free(sample);
    }
    assert_true(removed > 4000);
}

TEST(rule_2_settles_two_points_that_dominance_leaves) {
    problem_t problem;
    mask_t remaining[2];
    open_from_pairs(&problem, 2, (uint32_t[]){2, 2}, 2, (candidate_t[]){0, 2, 1, 3});
    assert_true(reduce_positions(&problem, remaining, &CONTROL_NONE, 1));
    assert_true((remaining[0] == 1 && remaining[1] == 2) || (remaining[0] == 2 && remaining[1] == 1));
    problem_free(&problem);
}

TEST(rule_3_applies_under_select_alone) {
    problem_t problem;
    mask_t remaining[3];
    open_from_pairs(&problem, 3, (uint32_t[]){1, 1, 1}, 3, (candidate_t[]){0, 1, 1, 2, 0, 2});
    assert_true(reduce_positions(&problem, remaining, &CONTROL_NONE, 1));
    assert_int_equal(remaining[0] + remaining[1] + remaining[2], 3);
    problem.objective = OBJECTIVE_SELECT;
    assert_true(reduce_positions(&problem, remaining, &CONTROL_NONE, 1));
    assert_int_equal(remaining[0] + remaining[1] + remaining[2], 1);
    problem_free(&problem);
}

TEST(a_reduced_problem_has_its_components_one_after_another) {
    problem_t problem;
    reduced_problem_t reduced;
    point_t first[7];
    open_from_pairs(&problem, 6, (uint32_t[]){1, 1, 1, 1, 1, 1}, 3, (candidate_t[]){0, 5, 5, 3, 4, 1});
    assert_true(reduced_build(&reduced, &problem, &CONTROL_NONE, 1, &(fault_t){0}));
    assert_int_equal(reduced_components(&reduced, first), 2);
    assert_memory_equal(first, ((point_t[]){0, 3, 5}), 3 * sizeof *first);
    assert_memory_equal(reduced.origin, ((point_t[]){0, 5, 3, 1, 4}), 5 * sizeof *first);
    reduced_free(&reduced);
    problem_free(&problem);
}

TEST(an_exhaustive_search_finds_the_brute_force_optimum) {
    for (uint64_t seed = 0; seed < 360; seed++) {
        sample_t *sample = sample_new(seed, 8, 3);
        position_t choice[SAMPLE_POINTS];
        sample_draw_choice(sample, choice);
        assert_false(exhaustive_improve(&sample->problem, 0, sample->points, choice, 0));
        assert_true(exhaustive_improve(&sample->problem, 0, sample->points, choice, 1000000));
        assert_true(plain_obeys_rule(sample, choice));
        assert_same_score(plain_tally(sample, choice).score, brute_force(sample, sample->usable));
        sample_free(sample);
    }
}

TEST(a_reduced_labeling_scores_the_same_in_the_whole) {
    for (uint64_t seed = 0; seed < 72; seed++) {
        sample_t *sample = sample_new(seed, 120, seed % 5 ? 3 : 10);
        reduced_problem_t reduced;
        fault_t fault = {0};
        position_t whole[SAMPLE_POINTS], part[SAMPLE_POINTS];
        assert_true(reduced_build(&reduced, &sample->problem, &CONTROL_NONE, 2, &fault));
        sample_draw_choice(sample, whole);
        reduced_project(&reduced, whole, part);
        reduced_expand(&reduced, part, whole);
        assert_true(plain_obeys_rule(sample, whole));
        assert_same_score(plain_tally(sample, whole).score,
                          score_add(reduced.settled_score, problem_recount(&reduced.problem, part, 1).score));
        reduced_free(&reduced);
        sample_free(sample);
    }
}

TEST(a_gain_in_a_subproblem_is_a_gain_in_the_whole) {
    subproblem_t sub = {0};
    for (uint64_t seed = 0; seed < 360; seed++) {
        sample_t *sample = sample_new(seed, 20, seed % 7 ? 4 : 10);
        position_t choice[SAMPLE_POINTS];
        const point_t points[] = {4, 5, 7, 8, 9, 13};
        uint32_t local[SAMPLE_POINTS] = {0};
        sample_draw_choice(sample, choice);
        assert_true(subproblem_extract(&sub, &sample->problem, choice, points, COUNT_OF(points), local));
        int64_t whole = plain_tally(sample, choice).score.value,
                part = problem_recount(&sub.problem, sub.choice, 1).score.value;
        for (point_t i = 0; i < COUNT_OF(points); i++)
            sub.choice[i] = position_draw(sub.problem.usable[i], HIDDEN, &sample->rng);
        problem_repair(&sub.problem, sub.choice);
        for (point_t i = 0; i < COUNT_OF(points); i++) choice[points[i]] = sub.choice[i];
        assert_true(plain_obeys_rule(sample, choice));
        assert_true(plain_tally(sample, choice).score.value - whole >=
                    problem_recount(&sub.problem, sub.choice, 1).score.value - part);
        sample_free(sample);
    }
    subproblem_free(&sub);
}

TEST(a_packed_labeling_comes_back_and_garbage_obeys_the_rule) {
    for (uint64_t seed = 0; seed < 72; seed++) {
        sample_t *sample = sample_new(seed, 37, 1 + (uint32_t)seed % 64);
        position_t choice[SAMPLE_POINTS], back[SAMPLE_POINTS];
        uint8_t bytes[SAMPLE_POINTS];
        packing_t packing = packing_for(&sample->problem);
        sample_draw_choice(sample, choice);
        packing_pack(&packing, choice, bytes);
        packing_unpack(&packing, bytes, back);
        assert_memory_equal(choice, back, sample->points);
        for (size_t i = 0; i < packing.size; i++) bytes[i] = (uint8_t)rng_next(&sample->rng);
        packing_unpack(&packing, bytes, back);
        assert_true(plain_obeys_rule(sample, back));
        sample_free(sample);
    }
}

TEST(fractional_weights_are_kept_exactly) {
    problem_t problem;
    open_from_pairs(&problem, 4, (uint32_t[]){1, 1, 1, 1}, 0, NULL);
    give_weights(&problem, (double[]){0.1, 0.25, 3, 1e9}, false);
    assert_memory_equal(problem.weight, ((int64_t[]){10, 25, 300, 100000000000}), 4 * sizeof(int64_t));
    assert_int_equal(problem_target_value(&problem, 3.35), 335);
    problem_free(&problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counters_equal_a_recount_after_any_moves),
        cmocka_unit_test(rival_lists_hold_exactly_the_conflicts),
        cmocka_unit_test(reductions_keep_the_brute_force_optimum),
        cmocka_unit_test(rule_2_settles_two_points_that_dominance_leaves),
        cmocka_unit_test(rule_3_applies_under_select_alone),
        cmocka_unit_test(a_reduced_problem_has_its_components_one_after_another),
        cmocka_unit_test(an_exhaustive_search_finds_the_brute_force_optimum),
        cmocka_unit_test(a_reduced_labeling_scores_the_same_in_the_whole),
        cmocka_unit_test(a_gain_in_a_subproblem_is_a_gain_in_the_whole),
        cmocka_unit_test(a_packed_labeling_comes_back_and_garbage_obeys_the_rule),
        cmocka_unit_test(fractional_weights_are_kept_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
