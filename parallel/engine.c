#include "parallel/engine.h"

#include <assert.h>
#include <stdlib.h>

#include "parallel/closing.h"
#include "parallel/crew.h"
#include "parallel/start.h"
#include "parallel/work.h"
#include "parallel/yield.h"
#include "search/first_fit.h"

enum { HOT, COLD, SWEEPS, REGION };

static const setting_t parameters[] = {
    {"hot", SETTING_REAL, "T", "", 0.01, 0.45,
     "first temperature, in label weights; by default one that suits the objective", NULL},
    {"cold", SETTING_REAL, "T", "", 0.01, 0.45, "last temperature, likewise", NULL},
    {"sweeps", SETTING_WHOLE, "N", "", 1, 1e6,
     "length of the first round's anneals, by default 8 to 48, by the map and the effort", NULL},
    {"r", SETTING_WHOLE, "N", "", 2, 1e6,
     "most points in a subproblem; by default 3000, or more where all threads can share one", NULL},
    {0}};

typedef struct {
    search_t search; /* its progress counts sweeps over the territory */
    reduced_problem_t reduced;
    closing_t closing;
    schedule_t schedule;
    yield_t yield;
    regions_t regions; /* these two are opened for the first round */
    crew_t crew;
    position_t *choice; /* of the reduced problem */
    uint32_t labels;    /* that are free, in the whole problem */
    round_t next;       /* its `sweeps` are 0 before the first is planned */
    uint32_t rounds;
    double asked_yield; /* of a cell, to stay open; it falls to the schedule's least */
    double pace;        /* work in a second, in the last round; only a timed run may use it */
    bool started;
} engine_t;

static bool open_engine(search_t *search) {
    engine_t *engine = (engine_t *)search;
    const job_t *job = search->job;
    const setting_value_t *parameter = job->parameter;
    search->hurried = control_expired(&job->control);
    if (search->hurried) return true;
    control_t reducing = job->control; /* what follows the reductions takes as long again, twice */
    reducing.deadline = (2 * clock_now() + job->control.deadline) / 3;
    if (!reduced_build(&engine->reduced, job->problem, &reducing, job->threads, job->fault)) return false;
    const problem_t *problem = &engine->reduced.problem;
    engine->schedule =
        schedule_for(job, problem, parameter[SWEEPS].given ? (uint32_t)parameter[SWEEPS].whole : 0,
                     parameter[REGION].given ? (uint32_t)parameter[REGION].whole : 0);
    engine->yield = yield_open(problem);
    engine->asked_yield = engine->schedule.usual_yield;
    engine->choice = POOL_ARRAY(&search->pool, position_t, problem->graph.points);
    return engine->choice && closing_open(&engine->closing, job, &engine->reduced);
}

static void close_engine(search_t *search) {
    engine_t *engine = (engine_t *)search;
    crew_free(&engine->crew);
    regions_free(&engine->regions);
    closing_free(&engine->closing);
    reduced_free(&engine->reduced);
}

/* Takes `choice` as the labeling. */
static void adopt(engine_t *engine) {
    search_t *search = &engine->search;
    const reduced_problem_t *reduced = &engine->reduced;
    DEBUG_ONLY(int64_t before = search->score.value);
    tally_t tally = reduced->problem.objective == OBJECTIVE_SELECT
                        ? problem_count_selection(&reduced->problem, engine->choice)
                        : problem_recount(&reduced->problem, engine->choice, search->job->threads);
    search->score = score_add(reduced->settled_score, tally.score);
    engine->labels = (uint32_t)tally.free + reduced->whole_points - reduced->problem.graph.points;
    reduced_expand(reduced, engine->choice, search->best);
    assert(search->score.value >= before); /* regions share no link, so their gains add up */
    assert(problem_find_breach(search->job->problem, search->best) == NO_POINT);
    assert(problem_recount(search->job->problem, search->best, 1).score.value == search->score.value);
    search->is_optimal = engine->closing.open == 0;
    search->finished |= search->is_optimal;
}

/* Left until the first round: it takes longer than the whole search of a problem that needs no round. */
static bool prepare_rounds(engine_t *engine) {
    const job_t *job = engine->search.job;
    const setting_value_t *hot = job->parameter + HOT, *cold = job->parameter + COLD;
    uint32_t territories = engine->schedule.territories;
    return regions_open(&engine->regions, &engine->reduced, job->rank % territories, territories,
                        job->threads) &&
           crew_open(&engine->crew, job, &engine->regions, hot->given ? hot->real : 0,
                     cold->given ? cold->real : 0);
}

static double territory_points(const engine_t *engine) {
    return (double)engine->reduced.problem.graph.points / engine->schedule.territories;
}

/* Retires the cells that would not yield enough, and returns the size of the rest. While there are none, it
 * asks for less, as far as the effort goes. A cell that a seam has held back stays open. */
static double choose_cells(engine_t *engine) {
    regions_close(&engine->regions, &engine->closing);
    for (;;) {
        double least = yield_least_promise(&engine->yield, engine->asked_yield, engine->labels);
        double points = regions_retire(&engine->regions, engine->schedule.first_sweeps / 2, least);
        if (points > 0 || engine->asked_yield <= engine->schedule.least_yield) return points;
        engine->asked_yield = fmax(engine->asked_yield / 4, engine->schedule.least_yield);
    }
}

/* Sets `finished` if no round is worth its work. One that would not end in time is shortened, with a margin
 * for noise, or else the anneals start short again. */
static void plan_round(engine_t *engine) {
    search_t *search = &engine->search;
    const schedule_t *schedule = &engine->schedule;
    uint32_t last_sweeps = engine->next.sweeps;
    double points = choose_cells(engine);
    double work_left = (schedule->cap - (double)search->progress) * territory_points(engine);
    engine->next = schedule_round(schedule, last_sweeps, points, work_left);
    search->finished = points == 0 || !engine->next.sweeps;
    if (search->finished || !last_sweeps || !control_is_timed(&search->job->control)) return;
    work_left = fmin(work_left, 0.9 * engine->pace * (search->job->control.deadline - clock_now()));
    engine->next = schedule_round(schedule, last_sweeps, points, work_left);
    if (!engine->next.sweeps) engine->next = schedule_round(schedule, 0, points, work_left);
}

/* Returns the round's work, in visits of a link. */
static double count_work(engine_t *engine, double seconds) {
    search_t *search = &engine->search;
    cost_t cost = work_of_round(&engine->next, &engine->regions);
    double work = schedule_work(&engine->schedule, &engine->next);
    search->work += cost.work;
    search->span += cost.span;
    search->progress += (uint64_t)ceil(work / territory_points(engine));
    engine->pace = work / fmax(seconds, 1e-6);
    return cost.work;
}

/* The first round gains on a greedy start, which says nothing of later ones. */
static bool run_round(engine_t *engine) {
    search_t *search = &engine->search;
    score_t before = search->score;
    double started = clock_now();
    rng_t rng = rng_stream(search->job->seed, search->progress, 0);
    regions_plan(&engine->regions, &engine->next, &rng);
    if (!crew_run(&engine->crew, &engine->next, search->progress, before.value, engine->choice)) return false;
    double work = count_work(engine, clock_now() - started);
    bool yields_little = engine->asked_yield < engine->schedule.usual_yield;
    if (!closing_continue(&engine->closing, engine->choice, work, yields_little)) return false;
    adopt(engine);
    double exposure = regions_take_exposure(&engine->regions);
    if (engine->rounds++) yield_note(&engine->yield, score_subtract(search->score, before), exposure);
    return true;
}

static bool start(engine_t *engine) {
    if (!start_labeling(engine->search.job, &engine->reduced, engine->choice) ||
        !closing_begin(&engine->closing, engine->choice))
        return false;
    engine->started = true;
    adopt(engine);
    return true;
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
    if (!engine->started) return start(engine);
    if (!engine->rounds) {
        if (!prepare_rounds(engine)) return false;
        plan_round(engine);
    }
    if (!search->finished && !run_round(engine)) return false;
    if (!search->finished) plan_round(engine);
    return true;
}

static bool absorb(search_t *search, const position_t *migrant) {
    engine_t *engine = (engine_t *)search;
    if (search->hurried) return search_merge(search, migrant);
    position_t *projected = calloc((size_t)engine->reduced.problem.graph.points + 1, 1);
    if (!projected) return false;
    reduced_project(&engine->reduced, migrant, projected);
    bool ok = merge_choices(&search->merger, &engine->reduced.problem, engine->choice, projected);
    free(projected);
    if (ok) adopt(engine);
    return ok;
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
