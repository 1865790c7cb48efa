#include "parallel/engine.h"

#include <assert.h>
#include <stdlib.h>

#include "base/threads.h"
#include "model/subproblem.h"
#include "parallel/regions.h"
#include "parallel/schedule.h"
#include "parallel/start.h"
#include "search/first_fit.h"
#include "search/loads.h"
#include "search/replicas.h"

enum { HOT, COLD, SWEEPS, REGION };

static const setting_t parameters[] = {
    {"hot", SETTING_REAL, "T", "", 0.01, 0.45,
     "first temperature, in label weights; by default one that suits the objective", NULL},
    {"cold", SETTING_REAL, "T", "", 0.01, 0.45, "last temperature, likewise", NULL},
    {"sweeps", SETTING_WHOLE, "N", "", 1, 1e6,
     "length of the first round's anneals, by default 24, or 8 on crowded maps; later ones grow", NULL},
    {"r", SETTING_WHOLE, "N", "3000", 2, 1e6, "most points in a subproblem", NULL},
    {0}};

typedef struct {
    _Alignas(64) subproblem_t sub;
    replicas_t replicas;
    loads_t loads;
    point_t *points;
    float *doubts;
    size_t point_room, doubt_room;
} worker_t;

typedef struct {
    search_t search; /* its progress counts rounds */
    reduced_problem_t reduced;
    regions_t regions;
    schedule_t schedule;
    cooling_t *cooling; /* NULL before the first round */
    worker_t *workers;
    position_t *choice;    /* of the reduced problem; constant during a round */
    position_t *proposals; /* what each batch of the round makes of it, one after another */
    size_t proposal_room;
    uint32_t *local;
    score_t ideal;
    int64_t gained; /* in this round, at least */
    bool started;
    bool solved; /* every component exhaustively */
} engine_t;

static uint32_t reduced_points(const engine_t *engine) {
    return engine->reduced.problem.graph.points;
}

/* Left until the first round: it takes longer than the whole search of a problem that needs no round. */
static bool prepare_cooling(engine_t *engine) {
    static const double hot[] = {0.22, 0.17, 0.25}, cold[] = {0.095, 0.095, 0.1}; /* by objective */
    const job_t *job = engine->search.job;
    const setting_value_t *parameter = job->parameter;
    engine->cooling = POOL_ARRAY(&engine->search.pool, cooling_t, 1);
    if (!engine->cooling) return false;
    cooling_prepare(engine->cooling,
                    parameter[HOT].given ? parameter[HOT].real : hot[job->problem->objective],
                    parameter[COLD].given ? parameter[COLD].real : cold[job->problem->objective], job->seed);
    engine->cooling->hot = parameter[HOT].given ? parameter[HOT].real : 0;
    engine->cooling->cold = parameter[COLD].given ? parameter[COLD].real : 0;
    return true;
}

static bool open_engine(search_t *search) {
    engine_t *engine = (engine_t *)search;
    const job_t *job = search->job;
    const setting_value_t *parameter = job->parameter;
    search->hurried = control_expired(&job->control);
    if (search->hurried) return true;
    control_t reducing = job->control; /* what follows the reductions takes as long again, twice */
    reducing.deadline = (2 * clock_now() + job->control.deadline) / 3;
    if (!reduced_build(&engine->reduced, job->problem, &reducing, job->threads, job->fault)) return false;
    engine->schedule = schedule_for(job, &engine->reduced.problem,
                                    parameter[SWEEPS].given ? (uint32_t)parameter[SWEEPS].whole : 0,
                                    (uint32_t)parameter[REGION].whole);
    uint32_t territories = engine->schedule.territories;
    if (!regions_open(&engine->regions, &engine->reduced, job->rank % territories, territories, job->threads))
        return false;
    engine->workers = POOL_ARRAY(&search->pool, worker_t, (size_t)job->threads);
    engine->choice = POOL_ARRAY(&search->pool, position_t, reduced_points(engine));
    engine->local = POOL_ARRAY(&search->pool, uint32_t, reduced_points(engine));
    if (search->pool.failed ||
        !array_reserve(&engine->proposals, &engine->proposal_room, reduced_points(engine) + 1, 1))
        return false;
    engine->ideal = score_add(engine->reduced.settled_score, problem_ideal(&engine->reduced.problem));
    return true;
}

static void close_engine(search_t *search) {
    engine_t *engine = (engine_t *)search;
    for (int t = 0; engine->workers && t < search->job->threads; t++) {
        subproblem_free(&engine->workers[t].sub);
        replicas_free(&engine->workers[t].replicas);
        loads_free(&engine->workers[t].loads);
        free(engine->workers[t].points);
        free(engine->workers[t].doubts);
    }
    free(engine->proposals);
    regions_free(&engine->regions);
    reduced_free(&engine->reduced);
}

static bool extract_region(engine_t *engine, worker_t *worker, uint32_t region) {
    const regions_t *regions = &engine->regions;
    size_t room = (size_t)CELL_POINTS * (regions->first_cell[region + 1] - regions->first_cell[region]);
    if (!array_reserve(&worker->points, &worker->point_room, room, sizeof *worker->points)) return false;
    uint32_t count = regions_movable(regions, region, worker->points);
    return subproblem_extract(&worker->sub, &engine->reduced.problem, engine->choice, worker->points, count,
                              engine->local);
}

static void propose(engine_t *engine, const worker_t *worker, size_t batch) {
    position_t *proposal = engine->proposals + batch * reduced_points(engine);
    for (point_t i = 0; i < worker->sub.problem.graph.points; i++)
        proposal[worker->points[i]] = worker->sub.choice[i];
}

/* Only a timed run may end within a round for its target: which tasks have run by then depends on the
 * threads. */
static bool watches_target(const engine_t *engine) {
    const control_t *control = &engine->search.job->control;
    return control_is_timed(control) && control->target != INT64_MAX;
}

static bool should_skip(const engine_t *engine) {
    const control_t *control = &engine->search.job->control;
    return control_expired(control) ||
           (watches_target(engine) &&
            engine->search.score.value + __atomic_load_n(&engine->gained, __ATOMIC_RELAXED) >=
                control->target);
}

/* Doubt is measured in labels; loads give it as a value, and find far more of it than lanes do. */
static bool optimise(const engine_t *engine, worker_t *worker, const recipe_t *recipe, rng_t *rng) {
    const problem_t *problem = &worker->sub.problem;
    uint32_t points = problem->graph.points;
    if (!array_reserve(&worker->doubts, &worker->doubt_room, (size_t)points + 1, sizeof(float))) return false;
    if (!loads_suit(problem))
        return replicas_improve(&worker->replicas, recipe, problem, worker->sub.choice, worker->doubts, rng);
    if (!loads_improve(&worker->loads, recipe, problem, worker->sub.choice, worker->doubts, rng))
        return false;
    double value = (double)(engine->search.score.value - engine->reduced.settled_score.value + 1);
    for (point_t p = 0; p < points; p++) worker->doubts[p] *= (float)(0.1 * reduced_points(engine) / value);
    return true;
}

static bool run_task(engine_t *engine, worker_t *worker, const round_t *round, uint32_t task) {
    const job_t *job = engine->search.job;
    uint32_t region = task / round->batches, batch = task % round->batches;
    if (should_skip(engine)) return true;
    if (!extract_region(engine, worker, region)) return false;
    const problem_t *problem = &worker->sub.problem;
    bool counted = batch == 0 && watches_target(engine);
    int64_t before = counted ? problem_recount(problem, worker->sub.choice, 1).score.value : 0;
    recipe_t recipe = {job->kernels, engine->cooling, &job->control, round->sweeps};
    rng_t rng = rng_stream(job->seed, engine->search.progress, (uint64_t)task + 1);
    if (!optimise(engine, worker, &recipe, &rng)) return false;
    propose(engine, worker, batch);
    if (counted)
        __atomic_fetch_add(&engine->gained,
                           problem_recount(problem, worker->sub.choice, 1).score.value - before,
                           __ATOMIC_RELAXED);
    if (batch == 0)
        regions_note(&engine->regions, worker->points, worker->doubts, problem->graph.points,
                     round->sweeps * round->batches);
    return true;
}

/* Leaves the merge of a region's batches in the first proposal. */
static bool merge_batches(engine_t *engine, worker_t *worker, uint32_t region, uint32_t batches) {
    if (!extract_region(engine, worker, region)) return false;
    uint32_t count = worker->sub.problem.graph.points;
    position_t *other = malloc((size_t)count + 1);
    bool ok = other != NULL;
    for (size_t batch = 0; ok && batch < batches; batch++) {
        for (point_t i = 0; i < count; i++)
            (batch ? other : worker->sub.choice)[i] =
                engine->proposals[batch * reduced_points(engine) + worker->points[i]];
        ok = !batch ||
             merge_choices(&worker->replicas.merger, &worker->sub.problem, worker->sub.choice, other);
    }
    if (ok) propose(engine, worker, 0);
    free(other);
    return ok;
}

static void count_work(engine_t *engine, const round_t *round) {
    const regions_t *regions = &engine->regions;
    const graph_t *graph = &engine->reduced.problem.graph;
    double serial = round_serial_work(engine->reduced.whole_points), largest = 0;
    for (uint32_t region = 0; region < regions->count; region++)
        largest = fmax(largest, regions_size(regions, region));
    double for_a_point = round_task_work(round, sweep_work(graph, 0, graph->points) / graph->points);
    engine->search.work += serial + for_a_point * regions->covered * round->batches;
    engine->search.span += serial + for_a_point * largest;
}

static bool run_round(engine_t *engine) {
    const job_t *job = engine->search.job;
    size_t points = reduced_points(engine);
    if (!engine->cooling && !prepare_cooling(engine)) return false;
    round_t round = schedule_round(&engine->schedule, engine->search.progress);
    rng_t rng = rng_stream(job->seed, engine->search.progress, 0);
    regions_plan(&engine->regions, &round, &rng);
    if (!array_reserve(&engine->proposals, &engine->proposal_room, round.batches * points, 1)) return false;
    for (size_t batch = 0; batch < round.batches; batch++)
        memcpy(engine->proposals + batch * points, engine->choice, points);
    count_work(engine, &round);
    engine->gained = 0;
    assert(regions_are_disjoint(&engine->regions));
    uint32_t regions = engine->regions.count;
    bool ok = true;
#pragma omp parallel num_threads(job->threads) reduction(&& : ok)
    {
        worker_t *worker = engine->workers + thread_number();
#pragma omp for schedule(dynamic)
        for (uint32_t task = 0; task < regions * round.batches; task++)
            ok = ok && run_task(engine, worker, &round, task);
#pragma omp for schedule(dynamic) nowait
        for (uint32_t region = 0; region < (round.batches > 1 ? regions : 0); region++)
            ok = ok && merge_batches(engine, worker, region, round.batches);
    }
    engine->search.progress++;
    return ok;
}

/* Takes the first proposal as the labeling. */
static void adopt(engine_t *engine) {
    search_t *search = &engine->search;
    const reduced_problem_t *reduced = &engine->reduced;
    DEBUG_ONLY(int64_t before = search->score.value);
    memcpy(engine->choice, engine->proposals, reduced_points(engine));
    search->score = score_add(reduced->settled_score,
                              problem_recount(&reduced->problem, engine->choice, search->job->threads).score);
    reduced_expand(reduced, engine->choice, search->best);
    assert(search->score.value >= before); /* regions share no link, so their gains add up */
    assert(problem_find_breach(search->job->problem, search->best) == NO_POINT);
    assert(problem_recount(search->job->problem, search->best, 1).score.value == search->score.value);
    bool optimal = engine->solved || !score_better(engine->ideal, search->score);
    search->finished = optimal || search->progress >= engine->schedule.rounds;
}

/* With no time even to reduce the problem. */
static bool step_in_a_hurry(search_t *search) {
    const job_t *job = search->job;
    if (job->start)
        memcpy(search->best, job->start, job->problem->graph.points);
    else if (!first_fit(job->problem, search->best))
        return false;
    search->score = problem_recount(job->problem, search->best, job->threads).score;
    return true;
}

static bool step(search_t *search) {
    engine_t *engine = (engine_t *)search;
    if (search->hurried) return step_in_a_hurry(search);
    bool ok = engine->started
                  ? run_round(engine)
                  : start_labeling(search->job, &engine->reduced, engine->proposals, &engine->solved);
    if (!ok) return false;
    engine->started = true;
    adopt(engine);
    return true;
}

static bool absorb(search_t *search, const position_t *migrant) {
    engine_t *engine = (engine_t *)search;
    if (search->hurried) return search_merge(search, migrant);
    reduced_project(&engine->reduced, migrant, engine->proposals);
    if (!merge_choices(&search->merger, &engine->reduced.problem, engine->choice, engine->proposals))
        return false;
    memcpy(engine->proposals, engine->choice, reduced_points(engine));
    adopt(engine);
    return true;
}

const method_t method_auto = {.name = "auto",
                              .help = "the engine: parallel POPMUSIC over merged vector anneals",
                              .objectives = SERVES_ALL,
                              .parameters = parameters,
                              .size = sizeof(engine_t),
                              .open = open_engine,
                              .step = step,
                              .absorb = absorb,
                              .close = close_engine};
