#include <limits.h>
#include <stdlib.h>

#include "base/module.h"
#include "exact/shrink/subproof.h"
#include "shrink/blow_up.h"
#include "shrink/confine.h"
#include "tests/unit/support.h"

static uint64_t neighbours_of(const reduced_graph_t *dense, uint32_t vertex) {
    uint64_t set = 0;
    for (uint32_t i = 0; i < dense->vertex[vertex].degree; i++)
        set |= mask_of(reduced_graph_neighbours(dense, vertex)[i]);
    return set;
}

static int64_t heaviest_set(const reduced_graph_t *dense, uint64_t left, uint64_t *set) {
    *set = 0;
    if (!left) return 0;
    uint32_t vertex = mask_first(left);
    uint64_t with = 0;
    left ^= mask_of(vertex);
    int64_t weight =
        dense->vertex[vertex].weight + heaviest_set(dense, left & ~neighbours_of(dense, vertex), &with);
    int64_t without = heaviest_set(dense, left, set);
    if (weight > without) *set = with | mask_of(vertex);
    return weight > without ? weight : without;
}

/* The reduced graph's best set, by brute force, must lift to a best labeling. */
static void assert_keeps_optimum(const sample_t *sample, const reduced_graph_t *reduced, int64_t optimum) {
    reduced_graph_t dense = {0};
    uint64_t best = 0;
    position_t set[64], choice[SAMPLE_POINTS];
    assert_true(reduced_graph_copy(&dense, reduced) && dense.vertices <= 64);
    assert_int_equal(reduced->taken + heaviest_set(&dense, mask_below(dense.vertices), &best), optimum);
    for (uint32_t v = 0; v < dense.vertices; v++) set[v] = best >> v & 1 ? 0 : HIDDEN;
    assert_true(reduced_graph_lift(reduced, set, &sample->problem, 0, sample->points, choice));
    assert_true(plain_obeys_rule(sample, choice));
    assert_int_equal(plain_tally(sample, choice).score.value, optimum);
    reduced_graph_free(&dense);
}

/* Under `select`. */
static sample_t *open_sample(uint64_t seed, reduced_graph_t *reduced, int64_t *optimum) {
    sample_t *sample = seed % 5 < 2 ? sample_new(3 * seed + 1, 14, 1) : sample_new(3 * seed + 1, 8, 3);
    *optimum = brute_force(sample, sample->problem.usable).value;
    assert_true(reduced_graph_open(reduced, &sample->problem, 0, sample->points));
    return sample;
}

static uint32_t draw_vertex(const reduced_graph_t *reduced, rng_t *rng) {
    uint32_t vertex = 0;
    do vertex = rng_below(rng, reduced->vertices);
    while (!reduced->vertex[vertex].weight);
    return vertex;
}

TEST(each_rule_keeps_the_optimum) {
    uint32_t removals = 0, structions = 0, growths = 0;
    pool_t pool = {0};
    struction_t *room = struction_new(&pool);
    for (uint64_t seed = 0; seed < 1500; seed++) {
        reduced_graph_t reduced;
        int64_t optimum = 0;
        sample_t *sample = open_sample(seed, &reduced, &optimum);
        for (uint32_t turn = 0; turn < 60 && reduced.alive; turn++) {
            uint32_t vertex = draw_vertex(&reduced, &sample->rng), before = reduced.alive;
            if (rng_below(&sample->rng, 3) && is_unconfined(&reduced, vertex)) {
                reduced_graph_remove(&reduced, vertex);
                removals++;
            } else if (turn % 3 == 2 && struction_apply(room, &reduced, vertex, before < 40 ? 8 : 0)) {
                structions++;
                growths += reduced.alive >= before;
            }
            assert_keeps_optimum(sample, &reduced, optimum);
        }
        reduced_graph_free(&reduced);
        sample_free(sample);
    }
    assert_true(removals > 2000 && structions > 2000 && growths > 20);
    pool_release(&pool);
}

TEST(blow_ups_that_are_adopted_keep_the_optimum) {
    uint32_t adopted = 0;
    pool_t pool = {0};
    struction_t *room = struction_new(&pool);
    for (uint64_t seed = 0; seed < 300; seed++) {
        reduced_graph_t reduced, copy = {0};
        int64_t optimum = 0;
        sample_t *sample = open_sample(seed, &reduced, &optimum);
        for (uint32_t blow_up = 0; blow_up < 9 && reduced.alive; blow_up++) {
            assert_true(reduced_graph_copy(&copy, &reduced));
            if (!shrink_by_blow_up(&copy, room, rng_stream(seed, blow_up, 0), 16, &CONTROL_NONE)) continue;
            assert_true(reduced_graph_size(&copy) < reduced_graph_size(&reduced) &&
                        reduced_graph_adopt(&reduced, &copy));
            assert_keeps_optimum(sample, &reduced, optimum);
            adopted++;
        }
        reduced_graph_free(&copy);
        reduced_graph_free(&reduced);
        sample_free(sample);
    }
    assert_true(adopted > 300);
    pool_release(&pool);
}

TEST(the_proof_of_a_reduced_graph_closes_its_component) {
    char solver[PATH_MAX];
    fault_t fault = {0};
    bool found = module_find(solver, "solver", "", "", &fault);
    if (!found && !getenv("PLACARD_NO_SKIPS")) skip();
    assert_true(found);
    for (uint64_t seed = 0; seed < 40; seed++) {
        reduced_graph_t reduced;
        int64_t optimum = 0;
        sample_t *sample = open_sample(seed, &reduced, &optimum);
        job_t job = job_for(&(method_t){.parameters = proof_settings}, &sample->problem, &fault);
        proof_t proof = {.job = &job, .solver_path = solver};
        position_t choice[SAMPLE_POINTS];
        memset(choice, HIDDEN, sizeof choice);
        component_t whole = {.end = sample->points, .bound = problem_ideal(&sample->problem).value};
        prover_t prover = {.proof = &proof,
                           .problem = &sample->problem,
                           .choice = choice,
                           .component = &whole,
                           .components = 1};
        if (reduced.alive)
            struction_apply(struction_new(&prover.pool), &reduced, draw_vertex(&reduced, &sample->rng), 8);
        assert_true(subproof_run(&prover, &whole, &reduced, 6, 1) && plain_obeys_rule(sample, choice));
        assert_int_equal(whole.bound, optimum);
        assert_int_equal(plain_tally(sample, choice).score.value, optimum);
        merger_free(&prover.merger);
        pool_release(&prover.pool);
        reduced_graph_free(&reduced);
        sample_free(sample);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_keeps_the_optimum),
        cmocka_unit_test(blow_ups_that_are_adopted_keep_the_optimum),
        cmocka_unit_test(the_proof_of_a_reduced_graph_closes_its_component),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
