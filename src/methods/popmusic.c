/* A round takes one open seed from each stripe of the points, grows their subproblems, and optimises those
 * that are disjoint at the same time. Results are then tried on the whole labeling in order, as in lines 11
 * to 14 of figure 3. */
#include "methods/popmusic.h"

#include <assert.h>

#include "base/threads.h"
#include "methods/grow.h"
#include "methods/tabu.h"
#include "model/labeling.h"
#include "model/subproblem.h"
#include "search/falp.h"

enum { SIZE = TABU_PARAMETERS, FIRST_SIZE, ITERATIONS, GROWTH, VERSION, INIT, BORDER };
enum { MAX_STRIPES = 512 };

typedef struct {
    _Alignas(64) grower_t grower;
    subproblem_t sub;
    tabu_t tabu;
} tabu_worker_t;

typedef struct {
    point_t next; /* where the stripe's search for an open seed goes on */
    point_t seed; /* NO_POINT if it has no subproblem in this round */
    uint32_t count;
    point_t *points;
    position_t *choice;
} stripe_t;

typedef struct {
    search_t search; /* its progress counts rounds */
    problem_t view;
    labeling_t labeling;
    tabu_worker_t *workers;
    stripe_t *stripes;
    uint32_t stripe_count, size;
    uint8_t *closed;     /* per point: it is in the paper's set O */
    position_t *nothing; /* a choice with every label hidden */
    uint32_t *local;
    uint64_t *claimed,
        *changed; /* per point: the last round in which a subproblem held it, or a label near it moved */
} popmusic_t;

static bool open_popmusic(search_t *search) {
    popmusic_t *pop = (popmusic_t *)search;
    const job_t *job = search->job;
    uint32_t points = job->problem->graph.points,
             size = (uint32_t)fmin(job->parameter[SIZE].real, points + 1);
    pop->view = tabu_view(job->problem);
    pop->size =
        job->parameter[FIRST_SIZE].given ? (uint32_t)fmin(job->parameter[FIRST_SIZE].real, size) : size;
    pop->stripe_count = (uint32_t)fmin((double)points / size + 1, MAX_STRIPES);
    pop->workers = POOL_ARRAY(&search->pool, tabu_worker_t, (size_t)job->threads);
    pop->stripes = POOL_ARRAY(&search->pool, stripe_t, pop->stripe_count);
    pop->closed = POOL_ARRAY(&search->pool, uint8_t, points);
    pop->nothing = POOL_ROOM(&search->pool, position_t, points);
    pop->local = POOL_ARRAY(&search->pool, uint32_t, points);
    pop->claimed = POOL_ARRAY(&search->pool, uint64_t, points);
    pop->changed = POOL_ARRAY(&search->pool, uint64_t, points);
    for (uint32_t s = 0; !search->pool.failed && s < pop->stripe_count; s++) {
        pop->stripes[s].points = POOL_ARRAY(&search->pool, point_t, size);
        pop->stripes[s].choice = POOL_ARRAY(&search->pool, position_t, size);
    }
    if (search->pool.failed || !labeling_open(&pop->labeling, job->problem)) return false;
    for (int t = 0; t < job->threads; t++)
        if (!grower_open(&pop->workers[t].grower, &job->problem->graph)) return false;
    memset(pop->nothing, HIDDEN, points);
    job_initial_choice(job, search->best, NULL);
    if (!job->start && job->parameter[INIT].whole && !falp_run(job->problem, search->best, FALP_PASSES))
        return false;
    labeling_assign(&pop->labeling, search->best);
    return true;
}

static void close_popmusic(search_t *search) {
    popmusic_t *pop = (popmusic_t *)search;
    for (int t = 0; pop->workers && t < search->job->threads; t++) {
        grower_free(&pop->workers[t].grower);
        subproblem_free(&pop->workers[t].sub);
        tabu_free(&pop->workers[t].tabu);
    }
    labeling_free(&pop->labeling);
}

/* Each stripe takes its seeds in index order, round and round. */
static void grow_subproblem(popmusic_t *pop, tabu_worker_t *worker, uint32_t number) {
    const job_t *job = pop->search.job;
    stripe_t *stripe = pop->stripes + number;
    uint64_t points = job->problem->graph.points;
    point_t first = (point_t)(points * number / pop->stripe_count),
            length = (point_t)(points * (number + 1) / pop->stripe_count) - first;
    stripe->seed = NO_POINT;
    for (uint32_t tried = 0; tried < length && stripe->seed == NO_POINT;
         tried++, stripe->next = (stripe->next + 1) % length)
        if (!pop->closed[first + stripe->next]) stripe->seed = first + stripe->next;
    if (stripe->seed != NO_POINT)
        stripe->count =
            grower_gather(&worker->grower, &job->problem->graph, (growth_t)job->parameter[GROWTH].whole,
                          stripe->seed, pop->size, stripe->points);
}

/* A subproblem that shares a point with an earlier one waits for a later round. Returns how many remain. */
static uint32_t keep_disjoint(popmusic_t *pop) {
    uint32_t kept = 0;
    for (stripe_t *stripe = pop->stripes; stripe < pop->stripes + pop->stripe_count; stripe++) {
        for (uint32_t i = 0; stripe->seed != NO_POINT && i < stripe->count; i++)
            if (pop->claimed[stripe->points[i]] == pop->search.progress) stripe->seed = NO_POINT;
        for (uint32_t i = 0; stripe->seed != NO_POINT && i < stripe->count; i++)
            pop->claimed[stripe->points[i]] = pop->search.progress;
        kept += stripe->seed != NO_POINT;
    }
    return kept;
}

static bool optimise(popmusic_t *pop, tabu_worker_t *worker, stripe_t *stripe) {
    const job_t *job = pop->search.job;
    bool flawless = !pop->view.cost;
    for (uint32_t i = 0; i < stripe->count; i++) {
        stripe->choice[i] = pop->labeling.choice[stripe->points[i]];
        flawless &= !labeling_hits(&pop->labeling, stripe->points[i], stripe->choice[i]);
    }
    if (flawless || control_expired(&job->control)) return true;
    rivals_t rivals = {0};
    fault_t fault = {0};
    rng_t rng = rng_stream(job->seed, pop->search.progress, stripe->seed);
    const position_t *around = job->parameter[BORDER].whole ? pop->labeling.choice : pop->nothing;
    if (!subproblem_extract(&worker->sub, &pop->view, around, stripe->points, stripe->count, pop->local))
        return false;
    bool ok = rivals_build(&rivals, &worker->sub.problem.graph, NULL, &fault);
    if (ok)
        ok = tabu_start(&worker->tabu, &worker->sub.problem, &rivals, job->parameter,
                        job->problem->objective == OBJECTIVE_FREE, stripe->choice, &rng);
    if (ok) {
        tabu_run(&worker->tabu, job_count(job, ITERATIONS, 10 * (uint64_t)stripe->count), &job->control);
        memcpy(stripe->choice, worker->tabu.best, stripe->count);
    }
    rivals_free(&rivals);
    return ok;
}

/* Exchanges the subproblem's labels with those of the labeling. */
static void exchange(popmusic_t *pop, stripe_t *stripe) {
    for (uint32_t i = 0; i < stripe->count; i++) {
        position_t before = pop->labeling.choice[stripe->points[i]];
        labeling_move(&pop->labeling, stripe->points[i], stripe->choice[i]);
        stripe->choice[i] = before;
    }
}

static void reopen(popmusic_t *pop, const stripe_t *stripe) {
    const graph_t *graph = &pop->view.graph;
    for (uint32_t i = 0; i < stripe->count; i++) {
        point_t p = stripe->points[i];
        pop->closed[p] = false;
        if (stripe->choice[i] == pop->labeling.choice[p]) continue;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
            pop->changed[graph->other[link]] = pop->search.progress;
    }
}

static void commit(popmusic_t *pop, stripe_t *stripe) {
    score_t before = pop->labeling.tally.score;
    exchange(pop, stripe);
    if (score_better(pop->labeling.tally.score, before)) {
        reopen(pop, stripe);
        return;
    }
    exchange(pop, stripe);
    /* If its surroundings changed meanwhile, the failure says nothing. */
    for (uint32_t i = 0; i < stripe->count; i++)
        if (pop->changed[stripe->points[i]] == pop->search.progress) return;
    pop->closed[stripe->seed] = true;
    /* Version 2 closes all the subproblem's points. So does a whole component: each of its seeds grows the
     * same one. */
    bool all = pop->search.job->parameter[VERSION].real == 2 || stripe->count < pop->size;
    for (uint32_t i = 0; all && i < stripe->count; i++) pop->closed[stripe->points[i]] = true;
}

/* Sets `busy` unless every seed is closed. */
static bool run_round(popmusic_t *pop, bool *busy) {
    bool ok = true;
    pop->search.progress++;
#pragma omp parallel num_threads(pop->search.job->threads) reduction(&& : ok)
    {
        tabu_worker_t *worker = pop->workers + thread_number();
#pragma omp for schedule(dynamic)
        for (uint32_t s = 0; s < pop->stripe_count; s++) grow_subproblem(pop, worker, s);
#pragma omp single
        *busy = keep_disjoint(pop) > 0;
#pragma omp for schedule(dynamic) nowait
        for (uint32_t s = 0; s < pop->stripe_count; s++)
            ok = ok && (pop->stripes[s].seed == NO_POINT || optimise(pop, worker, pop->stripes + s));
    }
    for (uint32_t s = 0; ok && s < pop->stripe_count; s++)
        if (pop->stripes[s].seed != NO_POINT) commit(pop, pop->stripes + s);
    return ok;
}

static bool step(search_t *search) {
    popmusic_t *pop = (popmusic_t *)search;
    const job_t *job = search->job;
    uint32_t last_size = (uint32_t)fmin(job->parameter[SIZE].real, job->problem->graph.points + 1);
    bool busy = true;
    for (int round = 0; round < 8 && busy; round++)
        if (!run_round(pop, &busy)) return false;
    if (!busy && pop->size < last_size) {
        pop->size = (uint32_t)fmin(2.0 * pop->size + 10, last_size);
        memset(pop->closed, false, job->problem->graph.points);
        busy = true;
    }
    assert(labeling_is_consistent(&pop->labeling));
    search_offer(search, pop->labeling.choice, pop->labeling.tally.score);
    search->finished = !busy;
    return true;
}

static const setting_t parameters[] = {
    TABU_SETTINGS,
    {"r", SETTING_WHOLE, "N", "70", 1, 1e6, "points in a subproblem", NULL},
    {"r-first", SETTING_WHOLE, "N", "", 1, 1e6,
     "start with this size, and go on to 2r + 10 each time no seed is left, up to r", NULL},
    {"iterations", SETTING_WHOLE, "N", "", 1, 1e12,
     "of tabu search on a subproblem; by default 10 for each of its points", NULL},
    {"grow", SETTING_CHOICE, "conflicts|distance", "conflicts", 0, 0,
     "gather the points with most conflicts, or the nearest in the graph", NULL},
    {"version", SETTING_CHOICE, "1|2", "1", 0, 0,
     "2 closes all points of a subproblem that fails, not only its seed", NULL},
    {"init", SETTING_CHOICE, "first|falp", "first", 0, 0,
     "start from each point's best position, or from FALP", NULL},
    {"border", SETTING_FLAG, "true|false", "true", 0, 0,
     "the tabu search sees the labels around its subproblem; figure 3 leaves them out", NULL},
    {0}};

const method_t method_popmusic = {.name = "popmusic",
                                  .help = "Alvim, Taillard and Burri's POPMUSIC over tabu search",
                                  .objectives = SERVES_FREE | SERVES_OVERLAPS,
                                  .parameters = parameters,
                                  .size = sizeof(popmusic_t),
                                  .restarts = true,
                                  .open = open_popmusic,
                                  .step = step,
                                  .close = close_popmusic};
