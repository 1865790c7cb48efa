#include <limits.h>

#include "base/module.h"
#include "exact/cliques.h"
#include "exact/copying.h"
#include "exact/formulation.h"
#include "exact/prover.h"
#include "exact/relaxation.h"
#include "exact/zero_half.h"
#include "parallel/engine.h"
#include "tests/unit/support.h"

static char solver[PATH_MAX];

/* Expires a control at its n-th look, which is any time limit without the clock. */
typedef struct {
    atomic_int looks_left;
    atomic_bool stop;
} fuse_t;

static void burn(void *listener) {
    fuse_t *fuse = listener;
    if (atomic_fetch_sub(&fuse->looks_left, 1) <= 0) atomic_store(&fuse->stop, true);
}

/* Starts from a random labeling, so that the proof has to find the optimum itself. */
static int64_t prove(sample_t *sample, const char *method, const char *model, const char *path, int looks,
                     position_t *choice) {
    fault_t fault = {0};
    fuse_t fuse = {looks, false};
    const method_t table = {.parameters = proof_settings};
    job_t job = job_for(&table, &sample->problem, &fault);
    job.effort = EFFORT_NORMAL;
    job.control = (control_t){INFINITY, &fuse.stop, INT64_MAX, burn, &fuse};
    job_set(&job, &table, "method", method);
    job_set(&job, &table, "model", model);
    job_set(&job, &table, "clusters", "3");
    job_set(&job, &table, "passes", "6");
    sample_draw_choice(sample, choice);
    proof_t proof = {
        .job = &job, .parameter = job.parameter, .solver_path = path, .choice = choice, .bound = INT64_MAX};
    assert_true(proof_run(&proof));
    assert_true(plain_obeys_rule(sample, choice));
    assert_true(proof.failures == 0 || path != solver);
    pool_release(&proof.pool);
    return proof.bound;
}

TEST(the_clique_method_proves_the_brute_force_optimum) {
    for (uint64_t seed = 0; seed < 108; seed++) {
        sample_t *sample = seed % 13 ? sample_new(seed, 9, 3) : sample_new(seed, 4, 10);
        position_t choice[SAMPLE_POINTS];
        int64_t optimum = brute_force(sample, sample->problem.usable).value;
        assert_int_equal(prove(sample, "clique", "basic", solver, INT_MAX, choice), optimum);
        assert_int_equal(plain_tally(sample, choice).score.value, optimum);
        sample_free(sample);
    }
}

TEST(the_bound_is_never_below_the_optimum_whenever_it_stops) {
    uint32_t tight = 0;
    for (uint64_t seed = 0; seed < 108; seed++) {
        sample_t *sample = sample_new(seed, 9, 3);
        position_t choice[SAMPLE_POINTS];
        int64_t optimum = brute_force(sample, sample->problem.usable).value;
        for (int looks = 0; looks < 1000; looks = 3 * looks + 1 + (int)seed % 3)
            assert_true(prove(sample, "clique", "basic", solver, looks, choice) >= optimum);
        if (sample->problem.objective == OBJECTIVE_FREE) sample->problem.value = NULL; /* as in the paper */
        optimum = brute_force(sample, sample->problem.usable).value;
        const char *model = seed / 36 % 2 ? "basic" : "strengthened";
        assert_true(prove(sample, "lagrangean", model, solver, (int)seed / 3, choice) >= optimum);
        int64_t bound = prove(sample, "lagrangean", model, solver, INT_MAX, choice);
        assert_true(bound >= optimum);
        tight += bound == optimum;
        sample_free(sample);
    }
    assert_true(tight > 70);
}

/* Too large for brute force, and so for one cluster. The engine's labeling is then the witness.
 * Waiting for the solver burns the fuse too, so how tight the bound gets depends on the machine's speed. */
TEST(a_bound_by_decomposition_lies_far_nearer_to_a_strong_labeling_than_the_trivial_one) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        sample_t *sample = sample_new(seed + 36, 250, 4);
        fault_t fault = {0};
        position_t choice[SAMPLE_POINTS];
        job_t job = job_for(&method_auto, &sample->problem, &fault);
        int64_t strong = run_to_end(&method_auto, &job, choice).value;
        int64_t trivial = problem_ideal(&sample->problem).value;
        int64_t gap = prove(sample, "clique", "basic", solver, 1250, choice) - strong;
        assert_in_range(gap, 0, (trivial - strong) / 4);
        sample_free(sample);
    }
}

TEST(a_solver_that_dies_leaves_a_valid_bound) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        sample_t *sample = sample_new(seed, 9, 3);
        position_t choice[SAMPLE_POINTS];
        int64_t optimum = brute_force(sample, sample->problem.usable).value;
        assert_true(prove(sample, seed % 2 || sample->problem.value ? "clique" : "lagrangean", "basic",
                          seed % 4 < 2 ? "/bin/false" : scratch_path("none"), INT_MAX, choice) >= optimum);
        sample_free(sample);
    }
}

typedef struct {
    sample_t *sample;
    bool must_be_maximal;
} audit_t;

/* Marks each edge of the clique with a 2. */
static bool audit_clique(void *user, const member_t *members, uint32_t count) {
    sample_t *sample = ((audit_t *)user)->sample;
    for (point_t p = 0; p < sample->points; p++) {
        for (position_t i = 0; i < sample->count[p]; i++) {
            bool inside = false, joins = true;
            for (const member_t *m = members; m < members + count; m++) {
                inside |= m->point == p && m->position == i;
                joins &= m->point == p ||
                         sample->overlap[sample->first[p] + i][sample->first[m->point] + m->position];
            }
            assert_true(inside ? joins : !joins || !((audit_t *)user)->must_be_maximal);
            for (const member_t *m = members; inside && m < members + count; m++)
                if (m->point != p)
                    sample->overlap[sample->first[p] + i][sample->first[m->point] + m->position] = 2;
        }
    }
    return true;
}

TEST(cliques_are_maximal_and_cover_every_conflict) {
    for (uint64_t seed = 0; seed < 24; seed++) {
        /* The wide ones have too many cliques to list, and get a cover. */
        sample_t *sample = seed % 4 ? sample_new(seed, 20, 3) : sample_new(seed, 6, 24);
        assert_true(
            cliques_visit(&sample->problem, &CONTROL_NONE, audit_clique, &(audit_t){sample, seed % 4}));
        for (candidate_t a = 0; a < sample->first[sample->points]; a++)
            assert_null(memchr(sample->overlap[a], 1, sample->first[sample->points]));
        sample_free(sample);
    }
}

/* Five labels in a ring: two fit, and the relaxation gives each a half. */
TEST(the_relaxation_converges_to_the_linear_optimum) {
    problem_t problem;
    mip_t mip = {0};
    relaxation_t relaxation = {0};
    double share[5];
    open_from_pairs(&problem, 5, (uint32_t[]){1, 1, 1, 1, 1}, 5,
                    (candidate_t[]){0, 1, 1, 2, 2, 3, 3, 4, 4, 0});
    problem.objective = OBJECTIVE_SELECT;
    assert_true(formulate(&mip, &problem, FORMULATION_CLIQUE, 5, &CONTROL_NONE) &&
                relaxation_open(&relaxation, &mip));
    for (uint32_t r = 0; r < 5; r++) {
        assert_true(relaxation_renew(&relaxation, (bool[]){1, 1, 1, 1, 1}, 0, 1));
        relaxation_run(&relaxation, 100, 1, &CONTROL_NONE);
    }
    relaxation_shares(&relaxation, share);
    double bound = share[0] + share[1] + share[2] + share[3] + share[4];
    assert_true(bound >= 2.5 - 1e-9 && bound < 2.501);
    relaxation_free(&relaxation);
    mip_free(&mip);
    problem_free(&problem);
}

/* By how much each cut is broken at most, over all labelings that keep the model's rows. */
static void find_row_maxima(const mip_t *mip, uint32_t model_rows, float *x, point_t point, float *most) {
    if (point < mip->points) {
        find_row_maxima(mip, model_rows, x, point + 1, most);
        for (uint32_t e = mip_row_start(mip, point); e < mip->row[point].end; e++) {
            x[mip->entry[e]] = 1;
            find_row_maxima(mip, model_rows, x, point + 1, most);
            x[mip->entry[e]] = 0;
        }
        return;
    }
    for (uint32_t r = 0; r < model_rows; r++)
        if (mip_excess(mip, r, x) > 0 || (mip->row[r].equal && mip_excess(mip, r, x) < 0)) return;
    for (uint32_t r = model_rows; r < mip->rows; r++) most[r] = fmaxf(most[r], mip_excess(mip, r, x));
}

/* Cuts are made from earlier cuts too. Under `overlaps` there are columns for pairs, and the proofs against
 * brute force cover that. */
TEST(zero_half_cuts_break_the_relaxation_and_lose_no_labeling) {
    uint32_t cuts = 0;
    for (uint64_t seed = 0; seed < 240; seed += seed % 3 == 1 ? 2 : 1) {
        sample_t *sample = sample_new(seed, seed % 3 ? 8 : 6, seed % 3 ? 3 : 2);
        mip_t mip = {0};
        relaxation_t relaxation = {0};
        separator_t separator = {.reach = 2, .rng = {seed}, .threads = 1, .control = &CONTROL_NONE};
        assert_true(formulate(&mip, &sample->problem, FORMULATION_CLIQUE, sample->points, &CONTROL_NONE) &&
                    relaxation_open(&relaxation, &mip));
        for (uint32_t round = 0, added = 0; round < 8; round++) {
            assert_true(relaxation_renew(&relaxation, (bool[]){1, 1, 1, 1, 1, 1, 1, 1}, added, 1));
            relaxation_run(&relaxation, 30, 1, &CONTROL_NONE);
            uint32_t known = mip.rows;
            assert_true(zero_half_separate(&separator, &mip, &relaxation.working, &relaxation.columns,
                                           relaxation.x_step));
            cuts += added = mip.rows - known;
            float x[64] = {0}, most[1000] = {0};
            if (added) find_row_maxima(&mip, relaxation.model_rows, x, 0, most);
            for (uint32_t r = known; r < mip.rows; r++)
                assert_true(most[r] == 0 && mip_excess(&mip, r, relaxation.x_step) > 0);
        }
        relaxation_free(&relaxation);
        mip_free(&mip);
        sample_free(sample);
    }
    assert_true(cuts > 150);
}

/* As in Mauri, Ribeiro and Lorena's shape 5: one copy removes three conflicts between the clusters. */
TEST(the_candidate_with_most_crossing_conflicts_is_copied) {
    problem_t problem;
    rivals_t rivals;
    fault_t fault = {0};
    uint32_t home[6];
    open_from_pairs(&problem, 4, (uint32_t[]){1, 1, 1, 1}, 3, (candidate_t[]){0, 3, 1, 3, 2, 3});
    assert_true(rivals_build(&rivals, &problem.graph, NULL, &fault) &&
                copying_assign(&rivals, (uint32_t[]){1, 1, 1, 0}, 2, home));
    assert_memory_equal(home, ((uint32_t[]){1, 1, 1, 1, 1, 1}), sizeof home);
    rivals_free(&rivals);
    problem_free(&problem);
}

int main(void) {
    skip_without_module("solver");
    module_find(solver, "solver", "", "", &(fault_t){0});
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_clique_method_proves_the_brute_force_optimum),
        cmocka_unit_test(the_bound_is_never_below_the_optimum_whenever_it_stops),
        cmocka_unit_test(a_bound_by_decomposition_lies_far_nearer_to_a_strong_labeling_than_the_trivial_one),
        cmocka_unit_test(a_solver_that_dies_leaves_a_valid_bound),
        cmocka_unit_test(cliques_are_maximal_and_cover_every_conflict),
        cmocka_unit_test(the_relaxation_converges_to_the_linear_optimum),
        cmocka_unit_test(zero_half_cuts_break_the_relaxation_and_lose_no_labeling),
        cmocka_unit_test(the_candidate_with_most_crossing_conflicts_is_copied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
