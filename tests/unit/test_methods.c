/* What every method promises, and what the engine adds to that. */
#include "parallel/engine.h"
#include "parallel/regions.h"
#include "run/catalog.h"
#include "search/runner.h"
#include "tests/unit/support.h"

#define EACH_METHOD(method, sample)                                                                          \
    for (size_t row = 0; method_at(row); row++)                                                              \
        for (const method_t *(method) = method_at(row);                                                      \
             (method) && (method)->step && (method)->objectives >> (sample)->problem.objective & 1;          \
             (method) = NULL)

static job_t small_job(const method_t *method, const sample_t *sample, fault_t *fault) {
    job_t job = job_for(method, &sample->problem, fault);
    if (setting_find(method->parameters, "population", 10)) job_set(&job, method, "population", "12");
    if (setting_find(method->parameters, "starts", 6)) job_set(&job, method, "starts", "3");
    if (strcmp(method->name, "popmusic") == 0) job_set(&job, method, "r", "12");
    return job;
}

TEST(each_method_gives_the_same_valid_labeling_on_any_number_of_threads) {
    for (uint64_t seed = 0; seed < 36; seed++) {
        sample_t *sample = sample_new(seed, 70, seed % 5 ? 4 : 12);
        EACH_METHOD(method, sample) {
            fault_t fault = {0};
            job_t job = small_job(method, sample, &fault);
            position_t first[SAMPLE_POINTS], second[SAMPLE_POINTS];
            score_t score = run_to_end(method, &job, first);
            assert_true(plain_obeys_rule(sample, first));
            assert_same_score(score, plain_tally(sample, first).score);
            job.threads = 2 + (seed % 9 == 0);
            run_to_end(method, &job, second);
            assert_memory_equal(first, second, sample->points);
        }
        sample_free(sample);
    }
}

TEST(each_method_leaves_a_labeling_when_stopped_at_once) {
    atomic_bool stop = true;
    for (uint64_t seed = 0; seed < 36; seed++) {
        sample_t *sample = sample_new(seed, (uint32_t)(seed < 6 ? seed / 3 : 50), 4);
        EACH_METHOD(method, sample) {
            fault_t fault = {0};
            job_t job = small_job(method, sample, &fault);
            position_t choice[SAMPLE_POINTS];
            job.endless = true;
            job.control.stop = &stop;
            run_to_end(method, &job, choice);
            assert_true(plain_obeys_rule(sample, choice));
        }
        sample_free(sample);
    }
}

TEST(each_method_keeps_what_it_absorbs) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        sample_t *sample = sample_new(seed, 90, 4);
        fault_t fault = {0};
        job_t job = job_for(&method_auto, &sample->problem, &fault);
        position_t migrant[SAMPLE_POINTS];
        score_t strong = run_to_end(&method_auto, &job, migrant);
        EACH_METHOD(method, sample) {
            runner_t runner;
            job = small_job(method, sample, &fault);
            assert_true(runner_open(&runner, method, &job) && runner_step(&runner) &&
                        runner_absorb(&runner, migrant));
            while (!runner.finished) assert_true(runner_step(&runner));
            assert_false(score_better(strong, plain_tally(sample, runner.best).score));
            runner_close(&runner);
        }
        sample_free(sample);
    }
}

TEST(the_engine_finds_the_brute_force_optimum) {
    for (uint64_t seed = 0; seed < 216; seed++) {
        sample_t *sample = seed % 13 ? sample_new(seed, 8, 3) : sample_new(seed, 4, 12);
        fault_t fault = {0};
        job_t job = job_for(&method_auto, &sample->problem, &fault);
        position_t choice[SAMPLE_POINTS];
        job.effort = EFFORT_NORMAL;
        job_set(&job, &method_auto, "sweeps", "1");
        assert_same_score(run_to_end(&method_auto, &job, choice),
                          brute_force(sample, sample->problem.usable));
        sample_free(sample);
    }
}

/* A lattice of points that each conflict with the next in their row and column: one component, which no
 * reduction shrinks. */
static void open_lattice(problem_t *problem, uint32_t side) {
    pool_t pool = {0};
    candidate_t *pairs = POOL_ARRAY(&pool, candidate_t, 8 * (size_t)side * side), *next = pairs;
    for (point_t p = 0; p < side * side; p++) {
        const point_t others[] = {p / side * side + (p + 1) % side, (p + side) % (side * side)};
        for (uint32_t k = 0; k < 4; k++) {
            *next++ = 2 * p + k % 2;
            *next++ = 2 * others[k / 2] + k % 2;
        }
    }
    uint32_t *counts = POOL_ARRAY(&pool, uint32_t, (size_t)side * side);
    for (point_t p = 0; p < side * side; p++) counts[p] = 2;
    open_from_pairs(problem, side * side, counts, 4 * (size_t)side * side, pairs);
    pool_release(&pool);
}

/* Each task goes to the thread that is free first, as OpenMP's dynamic schedule has it. Returns the share of
 * the time that they work. */
static double share_busy(const regions_t *regions, const round_t *round, pool_t *pool) {
    const graph_t *graph = &regions->reduced->problem.graph;
    point_t *points = POOL_ARRAY(pool, point_t, graph->points);
    uint32_t *mover = POOL_ARRAY(pool, uint32_t, graph->points);
    double busy[64] = {0}, total = 0, longest = 0;
    for (uint32_t region = 0; region < regions->count; region++) {
        uint32_t count = regions_movable(regions, region, points);
        for (uint32_t i = 0; i < count; i++) mover[points[i]] = region + 1;
        for (uint32_t batch = 0; batch < round->batches; batch++) {
            double *idle = busy;
            for (double *thread = busy; thread < busy + 64; thread++) idle = *thread < *idle ? thread : idle;
            longest = fmax(longest, *idle += count);
            total += count;
        }
    }
    for (point_t p = 0; p < graph->points; p++)
        for (link_t link = graph->first_link[p]; mover[p] && link < graph->first_link[p + 1]; link++)
            assert_true(!mover[graph->other[link]] || mover[graph->other[link]] == mover[p]);
    return total / (64 * longest);
}

TEST(a_round_on_one_large_component_has_unlinked_work_for_64_threads) {
    problem_t problem;
    reduced_problem_t reduced;
    regions_t regions;
    fault_t fault = {0};
    pool_t pool = {0};
    open_lattice(&problem, 500);
    assert_true(reduced_build(&reduced, &problem, &CONTROL_NONE, 2, &fault) &&
                regions_open(&regions, &reduced, 0, 1, 2));
    job_t job = job_for(&method_auto, &problem, &fault);
    job.effort = EFFORT_NORMAL;
    schedule_t schedule = schedule_for(&job, &reduced.problem, 24, 3000);
    for (uint64_t number = 0; number < 6; number += 5) {
        round_t round = schedule_round(&schedule, number);
        regions_plan(&regions, &round, &(rng_t){number});
        assert_true(share_busy(&regions, &round, &pool) > 0.85);
    }
    pool_release(&pool);
    regions_free(&regions);
    reduced_free(&reduced);
    problem_free(&problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_method_gives_the_same_valid_labeling_on_any_number_of_threads),
        cmocka_unit_test(each_method_leaves_a_labeling_when_stopped_at_once),
        cmocka_unit_test(each_method_keeps_what_it_absorbs),
        cmocka_unit_test(the_engine_finds_the_brute_force_optimum),
        cmocka_unit_test(a_round_on_one_large_component_has_unlinked_work_for_64_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
