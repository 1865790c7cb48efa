#include "search/merge.h"
#include "tests/unit/support.h"

typedef struct {
    position_t parent[2][SAMPLE_POINTS];
    bool was_free[2][SAMPLE_POINTS];
} parents_t;

static void draw_parents(sample_t *sample, parents_t *parents) {
    for (int side = 0; side < 2; side++) {
        position_t *choice = parents->parent[side];
        sample_draw_choice(sample, choice);
        for (point_t p = 0; p < sample->points; p++)
            parents->was_free[side][p] = choice[p] != HIDDEN && !plain_hits(sample, choice, p, choice[p]);
    }
}

/* Each point takes a side, or under `select` hides. A label counts as it did in its parent, and one that was
 * free there must still be. */
static score_t best_allowed(const sample_t *sample, const parents_t *parents) {
    const problem_t *problem = &sample->problem;
    uint32_t options = problem->objective == OBJECTIVE_SELECT ? 3 : 2, combinations = 1;
    for (point_t p = 0; p < sample->points; p++) combinations *= options;
    score_t best = {INT64_MIN, 0};
    for (uint32_t code = 0; code < combinations; code++) {
        position_t choice[SAMPLE_POINTS];
        bool counts[SAMPLE_POINTS], allowed = true;
        for (uint32_t p = 0, rest = code; p < sample->points; p++, rest /= options) {
            choice[p] = rest % options == 2 ? HIDDEN : parents->parent[rest % options][p];
            counts[p] = rest % options < 2 && parents->was_free[rest % options][p];
        }
        score_t score = {0, plain_tally(sample, choice).score.cost};
        for (point_t p = 0; p < sample->points; p++) {
            allowed &= !counts[p] || !plain_hits(sample, choice, p, choice[p]);
            score.value += counts[p] ? problem_value(problem, p, choice[p]) : 0;
        }
        if (allowed && score_better(score, best)) best = score;
    }
    return best;
}

TEST(merge_is_never_worse_than_a_parent) {
    merger_t merger = {0};
    uint32_t gains = 0;
    for (uint64_t seed = 0; seed < 540; seed++) {
        sample_t *sample = sample_new(seed, 60, seed % 7 ? 4 : 12);
        parents_t parents;
        draw_parents(sample, &parents);
        score_t first = plain_tally(sample, parents.parent[0]).score,
                second = plain_tally(sample, parents.parent[1]).score;
        assert_true(merge_choices(&merger, &sample->problem, parents.parent[0], parents.parent[1]));
        score_t child = plain_tally(sample, parents.parent[0]).score;
        assert_true(plain_obeys_rule(sample, parents.parent[0]));
        assert_false(score_better(first, child) || score_better(second, child));
        gains += score_better(child, first) && score_better(child, second);
        sample_free(sample);
    }
    assert_true(gains > 300);
    merger_free(&merger);
}

static score_t count_flagged(const sample_t *sample, const position_t *choice, const uint8_t *flags) {
    score_t counted = {0, plain_tally(sample, choice).score.cost};
    assert_true(plain_obeys_rule(sample, choice));
    for (point_t p = 0; p < sample->points; p++) {
        counted.value += flags[p] ? problem_value(&sample->problem, p, choice[p]) : 0;
        assert_true(!flags[p] || !plain_hits(sample, choice, p, choice[p]));
    }
    return counted;
}

TEST(merge_in_both_directions_equals_brute_force_over_what_it_may_choose) {
    merger_t merger = {0};
    for (uint64_t seed = 0; seed < 900; seed += 1 + seed % 3) { /* free and select */
        sample_t *sample = sample_new(seed, seed % 3 ? 7 : 10, 3);
        parents_t parents;
        uint8_t flags[2][SAMPLE_POINTS];
        draw_parents(sample, &parents);
        score_t expected = best_allowed(sample, &parents);
        for (int side = 0; side < 2; side++)
            merge_set_flags(&sample->problem, parents.parent[side], flags[side]);
        assert_true(merge_flagged(&merger, &sample->problem, parents.parent[0], flags[0], parents.parent[1],
                                  flags[1]));
        assert_same_score(count_flagged(sample, parents.parent[0], flags[0]), expected);
        assert_true(
            merge_back(&merger, &sample->problem, parents.parent[0], flags[0], parents.parent[1], flags[1]));
        assert_same_score(count_flagged(sample, parents.parent[1], flags[1]), expected);
        sample_free(sample);
    }
    merger_free(&merger);
}

/* Where no overlap ties differing points together, each is a group of its own, and all mixtures are allowed.
 */
TEST(merge_under_overlaps_takes_the_better_parent_for_each_group) {
    merger_t merger = {0};
    for (uint64_t seed = 2; seed < 216; seed += 3) {
        sample_t *sample = sample_new(seed, 40, 4);
        position_t kept[SAMPLE_POINTS], donor[SAMPLE_POINTS];
        mask_t either[SAMPLE_POINTS];
        sample_draw_choice(sample, kept);
        for (point_t p = 0; p < sample->points; p++) {
            donor[p] = p % 6 ? kept[p] : position_draw(sample->problem.usable[p], kept[p], &sample->rng);
            either[p] = kept[p] == HIDDEN ? 0 : mask_of(kept[p]) | mask_of(donor[p]);
        }
        assert_true(merge_choices(&merger, &sample->problem, kept, donor));
        assert_same_score(plain_tally(sample, kept).score, brute_force(sample, either));
        sample_free(sample);
    }
    merger_free(&merger);
}

TEST(a_donor_that_gains_nothing_changes_nothing) {
    merger_t merger = {0};
    for (uint64_t seed = 0; seed < 72; seed++) {
        sample_t *sample = sample_new(seed, 6, 3);
        parents_t parents;
        position_t child[SAMPLE_POINTS];
        draw_parents(sample, &parents);
        memcpy(child, parents.parent[0], sample->points);
        assert_true(merge_choices(&merger, &sample->problem, child, parents.parent[1]));
        if (!score_better(plain_tally(sample, child).score, plain_tally(sample, parents.parent[0]).score))
            assert_memory_equal(child, parents.parent[0], sample->points);
        sample_free(sample);
    }
    merger_free(&merger);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(merge_is_never_worse_than_a_parent),
        cmocka_unit_test(merge_in_both_directions_equals_brute_force_over_what_it_may_choose),
        cmocka_unit_test(merge_under_overlaps_takes_the_better_parent_for_each_group),
        cmocka_unit_test(a_donor_that_gains_nothing_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
