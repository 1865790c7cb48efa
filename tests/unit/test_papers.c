/* The papers' worked examples, and the steps that they define. */
#include "methods/crossover.h"
#include "methods/evolution.h"
#include "methods/grow.h"
#include "methods/tabu.h"
#include "search/falp.h"
#include "tests/unit/support.h"

/* S = {4, 6, 9}, in which label 6 overlaps the other two. */
TEST(alvim_and_taillard_shape_1_has_f_3_and_c_7) {
    problem_t problem;
    const position_t choice[] = {3, 1, 0};
    open_from_pairs(&problem, 3, NULL, 2, (candidate_t[]){3, 5, 5, 8});
    problem.objective = OBJECTIVE_OVERLAPS;
    assert_true(problem_add_preferences(&problem));
    tally_t tally = problem_recount(&problem, choice, 1);
    assert_int_equal(3 - tally.free, 3);
    assert_true(problem_user_value(&problem, tally.score.value) == 7);
    tabu_t tabu = {0};
    rivals_t rivals;
    assert_true(rivals_build(&rivals, &problem.graph, NULL, &(fault_t){0}));
    assert_true(tabu_start(&tabu, &problem, &rivals, (setting_value_t[TABU_PARAMETERS]){{0}}, false, choice,
                           &(rng_t){1}));
    assert_int_equal(tabu.overlapped, 3);
    assert_int_equal(tabu.cost, 7 * COST_UNIT);
    tabu_free(&tabu);
    rivals_free(&rivals);
    problem_free(&problem);
}

TEST(van_dijk_shape_15_crosses_by_the_mask) {
    const position_t first[] = {3, 2, 4, 3, 1}, second[] = {1, 2, 2, 4, 3};
    position_t children[2][5];
    cross_with_mask(5, &(uint64_t){0x09} /* 1 0 0 1 0 */, first, second, children[0], children[1]);
    assert_memory_equal(children, ((position_t[2][5]){{3, 2, 2, 3, 3}, {1, 2, 4, 4, 1}}), sizeof children);
}

TEST(van_dijk_shape_31_copies_good_genes_to_both_children) {
    const position_t first[] = {1, 1, 1, 1, 1}, second[] = {2, 2, 2, 2, 2};
    const uint64_t first_good = 0x14 /* 0 0 1 0 1 */, second_good = 0x0c /* 0 0 1 1 0 */;
    for (uint64_t irrelevant = 0; irrelevant < 8; irrelevant++) {
        position_t children[2][5];
        cross_with_copying(5, &first_good, &second_good, &(uint64_t){1 | irrelevant << 2}, first, second,
                           children[0], children[1]);
        assert_memory_equal(children, ((position_t[2][5]){{1, 2, 1, 2, 1}, {2, 1, 2, 2, 1}}),
                            sizeof children);
    }
}

/* Point 0 has two positions and point 1 has one. Candidate 0 has one rival and a sibling; candidate 2 has two
 * rivals. As in the paper's iteration 4, the degrees tie, and the point with fewer positions left wins. */
TEST(falp_breaks_a_tie_for_the_point_with_fewer_positions) {
    problem_t problem;
    position_t choice[5];
    open_from_pairs(&problem, 5, (uint32_t[]){2, 1, 1, 1, 1}, 8,
                    (candidate_t[]){0, 2, 2, 3, 1, 3, 1, 4, 1, 5, 3, 4, 3, 5, 4, 5});
    assert_true(falp_choose_free_labels(&problem, choice));
    assert_int_equal(choice[1], 0);
    assert_int_not_equal(choice[0], 0);
    problem_free(&problem);
}

TEST(falp_step_1_leaves_no_conflict_and_no_room) {
    for (uint64_t seed = 0; seed < 36; seed++) {
        sample_t *sample = sample_new(seed, 80, seed % 4 ? 4 : 20);
        position_t choice[SAMPLE_POINTS];
        assert_true(falp_choose_free_labels(&sample->problem, choice));
        assert_int_equal(plain_tally(sample, choice).overlaps, 0);
        for (point_t p = 0; p < sample->points; p++)
            for (mask_t left = sample->problem.usable[p]; choice[p] == HIDDEN && left; left &= left - 1)
                assert_true(plain_hits(sample, choice, p, mask_first(left)) > 0);
        sample_free(sample);
    }
}

/* The seed has one conflict with point 1 and two with point 2, which has three with point 3. */
TEST(a_subproblem_grows_by_conflicts_or_by_distance) {
    problem_t problem;
    grower_t grower = {0};
    point_t points[3];
    open_from_pairs(&problem, 4, NULL, 6, (candidate_t[]){0, 4, 0, 8, 1, 8, 8, 12, 9, 12, 10, 12});
    assert_true(grower_open(&grower, &problem.graph));
    assert_int_equal(grower_gather(&grower, &problem.graph, GROW_CONFLICTS, 0, 3, points), 3);
    assert_memory_equal(points, ((point_t[]){0, 2, 3}), sizeof points);
    assert_int_equal(grower_gather(&grower, &problem.graph, GROW_DISTANCE, 0, 3, points), 3);
    assert_memory_equal(points, ((point_t[]){0, 1, 2}), sizeof points);
    grower_free(&grower);
    problem_free(&problem);
}

TEST(tabu_search_keeps_its_cost_and_its_list_in_order) {
    static const setting_t settings[] = {TABU_SETTINGS};
    setting_value_t parameter[TABU_PARAMETERS];
    for (size_t i = 0; i < TABU_PARAMETERS; i++) parameter[i] = setting_default(settings + i);
    tabu_t tabu = {0};
    for (uint64_t seed = 2; seed < 108; seed += 3) {
        sample_t *sample = sample_new(seed, 60, 4);
        rivals_t rivals;
        position_t choice[SAMPLE_POINTS];
        sample_draw_choice(sample, choice);
        assert_true(rivals_build(&rivals, &sample->problem.graph, NULL, &(fault_t){0}));
        assert_true(tabu_start(&tabu, &sample->problem, &rivals, parameter, false, choice, &sample->rng));
        tabu_run(&tabu, 400, &CONTROL_NONE);
        assert_int_equal(-tabu.least_cost, plain_tally(sample, tabu.best).score.value);
        assert_true(-tabu.least_cost > plain_tally(sample, choice).score.value);
        for (uint32_t rank = 1; rank < sample->points; rank++)
            assert_true(tabu.delta[rank - 1] >= tabu.delta[rank]);
        rivals_free(&rivals);
        sample_free(sample);
    }
    tabu_free(&tabu);
}

TEST(a_childs_conflict_mask_equals_a_recount) {
    for (uint64_t seed = 0; seed < 72; seed += 1 + seed % 3) {
        sample_t *sample = sample_new(seed, 150, 4);
        sample->problem.value = NULL; /* fitness counts a point's weight */
        species_t species = {&sample->problem, seed % 4 ? INT64_MAX : 7};
        position_t genes[4][SAMPLE_POINTS];
        uint64_t bits[7][3];
        genome_t family[4];
        for (int i = 0; i < 4; i++) {
            family[i] = (genome_t){genes[i], bits[i], 0, 0};
            sample_draw_choice(sample, genes[i]);
            genome_evaluate(&species, family + i);
        }
        mating_room_t room = {bits[4], bits[5], bits[6], (point_t[SAMPLE_POINTS]){0}};
        uint32_t masks = 1;
        for (int mating = 0; mating < 41; mating++) {
            if (mating < 40)
                loga_cross(&species, &(loga_options_t){true, true, seed % 2, true},
                           (genome_t *[]){family, family + 1}, family + 2, &masks, &room, &sample->rng);
            else
                copyga_cross(&species, NULL, 0, (genome_t *[]){family, family + 1}, family + 2, &room,
                             &sample->rng);
            for (const genome_t *genome = family; genome < family + 4; genome++) {
                assert_int_equal(genome->fitness, plain_tally(sample, genome->genes).score.value);
                for (point_t p = 0; p < sample->points; p++)
                    assert_int_equal(bitset_has(genome->conflicts, p),
                                     genome->genes[p] == HIDDEN ||
                                         plain_hits(sample, genome->genes, p, genome->genes[p]));
            }
        }
        assert_in_range(masks, 2, 60); /* it has adapted from 1 */
        sample_free(sample);
    }
}

/* The capital's only position overlaps three labels that together weigh more. */
TEST(loga_labels_a_capital_whatever_it_costs) {
    problem_t problem;
    fault_t fault = {0};
    position_t choice[4];
    open_from_pairs(&problem, 4, (uint32_t[]){1, 1, 1, 1}, 3, (candidate_t[]){0, 1, 0, 2, 0, 3});
    problem.objective = OBJECTIVE_SELECT;
    give_weights(&problem, (double[]){2, 1, 1, 1}, false);
    job_t job = job_for(&method_loga, &problem, &fault);
    assert_int_equal(run_to_end(&method_loga, &job, choice).value, 3);
    job_set(&job, &method_loga, "capital", "2");
    run_to_end(&method_loga, &job, choice);
    assert_memory_equal(choice, ((position_t[]){0, HIDDEN, HIDDEN, HIDDEN}), sizeof choice);
    problem_free(&problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alvim_and_taillard_shape_1_has_f_3_and_c_7),
        cmocka_unit_test(van_dijk_shape_15_crosses_by_the_mask),
        cmocka_unit_test(van_dijk_shape_31_copies_good_genes_to_both_children),
        cmocka_unit_test(falp_breaks_a_tie_for_the_point_with_fewer_positions),
        cmocka_unit_test(falp_step_1_leaves_no_conflict_and_no_room),
        cmocka_unit_test(a_subproblem_grows_by_conflicts_or_by_distance),
        cmocka_unit_test(tabu_search_keeps_its_cost_and_its_list_in_order),
        cmocka_unit_test(a_childs_conflict_mask_equals_a_recount),
        cmocka_unit_test(loga_labels_a_capital_whatever_it_costs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
