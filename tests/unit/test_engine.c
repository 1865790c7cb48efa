/* What the engine adds to a method's promises: optima, proofs, and work that goes where it pays. */
#include "parallel/engine.h"
#include "parallel/regions.h"
#include "search/replicas.h"
#include "search/runner.h"
#include "tests/unit/support.h"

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

/* A lattice, reduced and divided into cells. */
typedef struct {
    problem_t problem;
    reduced_problem_t reduced;
    regions_t regions;
    fault_t fault;
    pool_t pool;
} cells_t;

static void open_cells(cells_t *map, uint32_t side, int threads) {
    *map = (cells_t){0};
    open_lattice(&map->problem, side);
    assert_true(reduced_build(&map->reduced, &map->problem, &CONTROL_NONE, threads, &map->fault) &&
                regions_open(&map->regions, &map->reduced, 0, 1, threads));
}

static void free_cells(cells_t *map) {
    pool_release(&map->pool);
    regions_free(&map->regions);
    reduced_free(&map->reduced);
    problem_free(&map->problem);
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
    cells_t map;
    open_cells(&map, 500, 2);
    job_t job = job_for(&method_auto, &map.problem, &map.fault);
    job.effort = EFFORT_NORMAL;
    schedule_t schedule = schedule_for(&job, &map.reduced.problem, 24, 3000);
    for (uint32_t last_sweeps = 0; last_sweeps < 200; last_sweeps += 100) {
        round_t round = schedule_round(&schedule, last_sweeps, regions_retire(&map.regions, 1, 0), INFINITY);
        regions_plan(&map.regions, &round, &(rng_t){last_sweeps});
        assert_false(round.is_shared);
        assert_true(share_busy(&map.regions, &round, &map.pool) > 0.85);
    }
    free_cells(&map);
}

/* Runs the engine to its end, which must come within so many steps. */
static void run_engine(runner_t *runner, const job_t *job, uint32_t most_steps) {
    assert_true(runner_open(runner, &method_auto, job));
    for (uint32_t steps = 0; !runner->finished; steps++)
        assert_true(steps < most_steps && runner_step(runner));
}

TEST(no_labeling_beats_one_that_the_engine_calls_optimal) {
    uint32_t claims = 0;
    for (uint64_t seed = 0; seed < 648; seed++) {
        sample_t *sample = seed % 13 ? sample_new(seed, 9, 3) : sample_new(seed, 4, 12);
        fault_t fault = {0};
        job_t job = job_for(&method_auto, &sample->problem, &fault);
        job.effort = EFFORT_NORMAL;
        runner_t runner;
        assert_true(runner_open(&runner, &method_auto, &job) && runner_step(&runner)); /* before any anneal */
        if (runner.search->is_optimal)
            assert_same_score(plain_tally(sample, runner.best).score,
                              brute_force(sample, sample->problem.usable));
        claims += runner.search->is_optimal;
        runner_close(&runner);
        sample_free(sample);
    }
    assert_true(claims > 500);
}

/* These components are too large for exhaustive search, so struction closes them. */
TEST(an_endless_job_ends_when_all_is_closed_and_no_search_beats_that) {
    uint32_t tried = 0;
    for (uint64_t seed = 1; seed < 108; seed += 3) {
        sample_t *sample = sample_new(seed, 120, 4);
        fault_t fault = {0};
        job_t job = job_for(&method_auto, &sample->problem, &fault);
        if (!sample->problem.cost) {
            position_t annealed[SAMPLE_POINTS];
            job_set(&job, &method_auto, "sweeps", "300");
            score_t other = run_to_end(&method_auto, &job, annealed);
            runner_t runner;
            job.effort = EFFORT_NORMAL;
            job.endless = true;
            run_engine(&runner, &job, 50);
            assert_true(runner.search->is_optimal && plain_obeys_rule(sample, runner.best));
            assert_false(score_better(other, plain_tally(sample, runner.best).score));
            runner_close(&runner);
            tried++;
        }
        sample_free(sample);
    }
    assert_true(tried >= 12);
}

/* The lattice has a perfect labeling if its side is even. With an odd side each ring has a fault, which no
 * bound here knows of. */
TEST(the_engine_claims_nothing_that_it_has_not_proven) {
    for (uint32_t side = 6; side <= 7; side++) {
        problem_t problem;
        fault_t fault = {0};
        runner_t runner;
        open_lattice(&problem, side);
        job_t job = job_for(&method_auto, &problem, &fault);
        job.effort = EFFORT_NORMAL;
        run_engine(&runner, &job, 50);
        assert_int_equal(runner.score.value == side * side, side == 6);
        assert_int_equal(runner.search->is_optimal, side == 6);
        runner_close(&runner);
        problem_free(&problem);
    }
}

TEST(threads_that_share_a_region_give_the_same_labeling) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        sample_t *sample = sample_new(seed, SAMPLE_POINTS, seed % 4 ? 4 : 9);
        static cooling_t cooling;
        cooling_prepare(&cooling, 0.3, 0.1, seed);
        position_t choice[3][SAMPLE_POINTS];
        float doubt[3][SAMPLE_POINTS];
        sample_draw_choice(sample, choice[0]);
        for (int threads = 3; threads >= 1; threads--) {
            replicas_t replicas = {0};
            recipe_t recipe = {.kernels = kernels_find("auto"),
                               .cooling = &cooling,
                               .control = &CONTROL_NONE,
                               .sweeps = 30,
                               .generations = 3,
                               .blocks = 6,
                               .threads = threads};
            memmove(choice[threads - 1], choice[0], SAMPLE_POINTS);
            assert_true(replicas_improve(&replicas, &recipe, &sample->problem, choice[threads - 1],
                                         doubt[threads - 1], &(rng_t){seed}));
            assert_true(replicas.annealing.divisions[0].count > 1 &&
                        plain_obeys_rule(sample, choice[threads - 1]));
            assert_memory_equal(choice[threads - 1], choice[2], SAMPLE_POINTS);
            assert_memory_equal(doubt[threads - 1], doubt[2], sizeof doubt[2]);
            replicas_free(&replicas);
        }
        sample_free(sample);
    }
}

TEST(no_point_is_in_or_next_to_two_blocks) {
    problem_t problem;
    blocks_t blocks = {0};
    enum { SIDE = 60, POINTS = SIDE * SIDE };
    static uint32_t turns[POINTS];
    open_lattice(&problem, SIDE);
    const graph_t *graph = &problem.graph;
    for (uint64_t seed = 0; seed < MOST_DIVISIONS; seed++) {
        uint32_t near[POINTS] = {0};
        assert_true(blocks_divide(&blocks, &problem, 16, (rng_t){seed}));
        assert_in_range(blocks.count, 10, 16);
        assert_int_equal(blocks.first_point[blocks.count + 1], POINTS);
        for (uint32_t b = 0; b < blocks.count; b++) {
            for (uint32_t i = blocks.first_point[b]; i < blocks.first_point[b + 1]; i++) {
                point_t p = blocks.points[i];
                turns[p]++;
                for (link_t link = graph->first_link[p]; link <= graph->first_link[p + 1]; link++) {
                    point_t touched = link < graph->first_link[p + 1] ? graph->other[link] : p;
                    assert_true(!near[touched] || near[touched] == b + 1);
                    near[touched] = b + 1;
                }
            }
        }
    }
    for (point_t p = 0; p < POINTS; p++) assert_true(turns[p] >= 4);
    blocks_free(&blocks);
    problem_free(&problem);
}

/* As if a round had moved all points, and found this doubt in one cell and none elsewhere. */
static void note_round(regions_t *regions, uint32_t doubted, float doubt, pool_t *pool) {
    uint32_t count = regions->reduced->problem.graph.points;
    point_t *points = POOL_ARRAY(pool, point_t, count);
    float *doubts = POOL_ARRAY(pool, float, count);
    for (point_t p = 0; p < count; p++) {
        points[p] = p;
        doubts[p] = regions->cell_of[p] == doubted ? doubt : 0;
    }
    regions_note(regions, points, doubts, count, 100);
}

TEST(cells_without_doubt_retire_and_come_back_when_doubt_comes_near) {
    cells_t map;
    open_cells(&map, 100, 1);
    assert_in_range(regions_retire(&map.regions, 10, 1e-3), 9999, 10001);
    note_round(&map.regions, 0, 0, &map.pool);
    assert_true(regions_retire(&map.regions, 10, 1e-3) == 0);
    uint32_t doubted = map.reduced.cells / 2;
    note_round(&map.regions, doubted, 1, &map.pool);
    round_t round = {.points = regions_retire(&map.regions, 10, 1e-3),
                     .smallest = INFINITY,
                     .largest = INFINITY,
                     .width = 1};
    assert_in_range(round.points, 100, 2000);
    regions_plan(&map.regions, &round, &(rng_t){1});
    assert_int_equal(map.regions.count, 1);
    assert_int_equal(map.regions.cell[map.regions.neighbour[map.regions.first_neighbour[doubted]]].region, 0);
    assert_int_equal(map.regions.cell[0].region, NO_REGION);
    free_cells(&map);
}

TEST(rounds_grow_and_the_last_keeps_to_the_cap) {
    problem_t problem;
    fault_t fault = {0};
    open_lattice(&problem, 100);
    job_t job = job_for(&method_auto, &problem, &fault);
    job.effort = EFFORT_NORMAL;
    schedule_t schedule = schedule_for(&job, &problem, 0, 0);
    double all = schedule.cap * 10000, left = all;
    uint32_t rounds = 0;
    for (round_t round = schedule_round(&schedule, 0, 10000, left); round.sweeps; rounds++) {
        uint32_t sweeps = round.sweeps;
        left -= schedule_work(&schedule, &round);
        round = schedule_round(&schedule, sweeps, 10000, left);
        assert_true(rounds > 1 || round.sweeps == 4 * sweeps);
    }
    assert_in_range(rounds, 3, 5);
    assert_true(left >= 0 && left < all / 2);
    problem_free(&problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_engine_finds_the_brute_force_optimum),
        cmocka_unit_test(a_round_on_one_large_component_has_unlinked_work_for_64_threads),
        cmocka_unit_test(no_labeling_beats_one_that_the_engine_calls_optimal),
        cmocka_unit_test(an_endless_job_ends_when_all_is_closed_and_no_search_beats_that),
        cmocka_unit_test(the_engine_claims_nothing_that_it_has_not_proven),
        cmocka_unit_test(threads_that_share_a_region_give_the_same_labeling),
        cmocka_unit_test(no_point_is_in_or_next_to_two_blocks),
        cmocka_unit_test(cells_without_doubt_retire_and_come_back_when_doubt_comes_near),
        cmocka_unit_test(rounds_grow_and_the_last_keeps_to_the_cap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
