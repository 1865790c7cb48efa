#include "parallel/crew.h"

#include <assert.h>
#include <stdlib.h>

#include "base/threads.h"
#include "model/subproblem.h"
#include "search/loads.h"
#include "search/replicas.h"

typedef struct crew_worker {
    _Alignas(64) subproblem_t sub;
    replicas_t replicas;
    loads_t loads;
    point_t *points;
    float *doubts;
    size_t point_room, doubt_room;
} worker_t;

/* A round while it runs. */
typedef struct {
    crew_t *crew;
    const round_t *round;
    uint64_t number;
    const position_t *choice; /* constant during the round */
    int64_t value;            /* of the whole labeling, before the round */
    int64_t gained;           /* in this round, at least */
    int task_threads;         /* that each task has */
} live_round_t;

static uint32_t reduced_points(const crew_t *crew) {
    return crew->reduced->problem.graph.points;
}

bool crew_open(crew_t *crew, const job_t *job, regions_t *regions, double hot, double cold) {
    static const double usual_hot[] = {0.24, 0.18, 0.4}; /* by objective */
    static const double usual_cold[] = {0.09, 0.06, 0.1};
    objective_t objective = job->problem->objective;
    *crew = (crew_t){.job = job, .reduced = regions->reduced, .regions = regions};
    cooling_t *cooling = POOL_ROOM(&crew->pool, cooling_t, 1);
    crew->workers = POOL_ARRAY(&crew->pool, worker_t, (size_t)job->threads);
    crew->local = POOL_ARRAY(&crew->pool, uint32_t, reduced_points(crew));
    if (crew->pool.failed) return false;
    cooling_prepare(cooling, hot > 0 ? hot : usual_hot[objective], cold > 0 ? cold : usual_cold[objective],
                    job->seed);
    cooling->hot = hot;
    cooling->cold = cold;
    crew->cooling = cooling;
    return true;
}

void crew_free(crew_t *crew) {
    for (int t = 0; crew->workers && t < crew->job->threads; t++) {
        subproblem_free(&crew->workers[t].sub);
        replicas_free(&crew->workers[t].replicas);
        loads_free(&crew->workers[t].loads);
        free(crew->workers[t].points);
        free(crew->workers[t].doubts);
    }
    free(crew->proposals);
    pool_release(&crew->pool);
}

static bool extract_region(const live_round_t *live, worker_t *worker, uint32_t region) {
    const crew_t *crew = live->crew;
    const regions_t *regions = crew->regions;
    size_t room = (size_t)CELL_POINTS * (regions->first_cell[region + 1] - regions->first_cell[region]);
    if (!array_reserve(&worker->points, &worker->point_room, room, sizeof *worker->points)) return false;
    uint32_t count = regions_movable(regions, region, worker->points);
    return subproblem_extract(&worker->sub, &crew->reduced->problem, live->choice, worker->points, count,
                              crew->local);
}

static void propose(const crew_t *crew, const worker_t *worker, size_t batch) {
    position_t *proposal = crew->proposals + batch * reduced_points(crew);
    for (point_t i = 0; i < worker->sub.problem.graph.points; i++)
        proposal[worker->points[i]] = worker->sub.choice[i];
}

/* Only a timed run may end within a round for its target: which tasks have run by then depends on the
 * threads. */
static bool watches_target(const live_round_t *live) {
    const control_t *control = &live->crew->job->control;
    return control_is_timed(control) && control->target != INT64_MAX && live->crew->regions->count > 1;
}

static bool should_skip(const live_round_t *live) {
    const control_t *control = &live->crew->job->control;
    return control_expired(control) ||
           (watches_target(live) &&
            live->value + __atomic_load_n(&live->gained, __ATOMIC_RELAXED) >= control->target);
}

/* Doubt is measured in labels; loads give it as a value, and find far more of it than lanes do. */
static bool optimise(const live_round_t *live, worker_t *worker, rng_t *rng) {
    const crew_t *crew = live->crew;
    const problem_t *problem = &worker->sub.problem;
    recipe_t recipe = {.kernels = crew->job->kernels,
                       .cooling = crew->cooling,
                       .control = &crew->job->control,
                       .sweeps = live->round->sweeps,
                       .generations = live->round->generations,
                       .blocks = live->round->blocks,
                       .threads = live->task_threads};
    uint32_t points = problem->graph.points;
    if (!array_reserve(&worker->doubts, &worker->doubt_room, (size_t)points + 1, sizeof(float))) return false;
    if (!loads_suit(problem))
        return replicas_improve(&worker->replicas, &recipe, problem, worker->sub.choice, worker->doubts, rng);
    if (!loads_improve(&worker->loads, &recipe, problem, worker->sub.choice, worker->doubts, rng))
        return false;
    double value = (double)(live->value - crew->reduced->settled_score.value + 1);
    for (point_t p = 0; p < points; p++) worker->doubts[p] *= (float)(0.1 * reduced_points(crew) / value);
    return true;
}

static bool run_task(live_round_t *live, worker_t *worker, uint32_t region, uint32_t batch) {
    const crew_t *crew = live->crew;
    const round_t *round = live->round;
    uint64_t task = (uint64_t)region * round->batches + batch;
    if (should_skip(live)) return true;
    if (!extract_region(live, worker, region)) return false;
    const problem_t *problem = &worker->sub.problem;
    bool counted = batch == 0 && watches_target(live);
    int64_t before = counted ? problem_recount(problem, worker->sub.choice, 1).score.value : 0;
    rng_t rng = rng_stream(crew->job->seed, live->number, task + 1);
    if (!optimise(live, worker, &rng)) return false;
    propose(crew, worker, batch);
    if (counted)
        __atomic_fetch_add(&live->gained,
                           problem_recount(problem, worker->sub.choice, 1).score.value - before,
                           __ATOMIC_RELAXED);
    if (batch == 0)
        regions_note(crew->regions, worker->points, worker->doubts, problem->graph.points,
                     round->sweeps * round->batches);
    return true;
}

/* Leaves the merge of a region's batches in the first proposal. */
static bool merge_batches(const live_round_t *live, worker_t *worker, uint32_t region) {
    const crew_t *crew = live->crew;
    if (!extract_region(live, worker, region)) return false;
    uint32_t count = worker->sub.problem.graph.points;
    position_t *other = malloc((size_t)count + 1);
    bool ok = other != NULL;
    for (size_t batch = 0; ok && batch < live->round->batches; batch++) {
        for (point_t i = 0; i < count; i++)
            (batch ? other : worker->sub.choice)[i] =
                crew->proposals[batch * reduced_points(crew) + worker->points[i]];
        ok = !batch || merge_choices(&worker->loads.merger, &worker->sub.problem, worker->sub.choice, other);
    }
    if (ok) propose(crew, worker, 0);
    free(other);
    return ok;
}

static bool run_tasks_at_once(live_round_t *live) {
    const crew_t *crew = live->crew;
    uint32_t regions = crew->regions->count, batches = live->round->batches;
    bool ok = true;
#pragma omp parallel num_threads(crew->job->threads) reduction(&& : ok)
    {
        worker_t *worker = crew->workers + thread_number();
#pragma omp for schedule(dynamic)
        for (uint32_t task = 0; task < regions * batches; task++)
            ok = ok && run_task(live, worker, task / batches, task % batches);
#pragma omp for schedule(dynamic) nowait
        for (uint32_t region = 0; region < (batches > 1 ? regions : 0); region++)
            ok = ok && merge_batches(live, worker, region);
    }
    return ok;
}

static bool run_tasks_in_turn(live_round_t *live) {
    for (uint32_t region = 0; region < live->crew->regions->count; region++)
        if (!run_task(live, live->crew->workers, region, 0)) return false;
    return true;
}

bool crew_run(crew_t *crew, const round_t *round, uint64_t number, int64_t value, position_t *choice) {
    size_t points = reduced_points(crew);
    assert(regions_are_disjoint(crew->regions));
    if (!array_reserve(&crew->proposals, &crew->proposal_room, round->batches * points, 1)) return false;
    for (size_t batch = 0; batch < round->batches; batch++)
        memcpy(crew->proposals + batch * points, choice, points);
    live_round_t live = {.crew = crew,
                         .round = round,
                         .number = number,
                         .choice = choice,
                         .value = value,
                         .task_threads = round->is_shared ? crew->job->threads : 1};
    if (!(round->is_shared ? run_tasks_in_turn(&live) : run_tasks_at_once(&live))) return false;
    memcpy(choice, crew->proposals, points);
    return true;
}
