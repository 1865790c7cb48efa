#include "methods/multistart.h"

#include "methods/tabu.h"

enum { ITERATIONS = TABU_PARAMETERS, STARTS };
enum { BATCH = 5 }; /* iterations of a step, for each point */

typedef struct {
    _Alignas(64) tabu_t tabu;
} walker_t;

typedef struct {
    search_t search; /* its progress counts each walker's iterations */
    problem_t view;
    rivals_t rivals;
    walker_t *walkers;
    uint32_t count;
} multistart_t;

static bool start_walker(multistart_t *multi, uint32_t number, const position_t *choice) {
    const job_t *job = multi->search.job;
    rng_t rng = rng_stream(job->seed, multi->search.progress, number);
    return tabu_start(&multi->walkers[number].tabu, &multi->view, &multi->rivals, job->parameter,
                      job->problem->objective == OBJECTIVE_FREE, choice, &rng);
}

static bool open_multistart(search_t *search) {
    multistart_t *multi = (multistart_t *)search;
    const job_t *job = search->job;
    const graph_t *graph = &job->problem->graph;
    multi->view = tabu_view(job->problem);
    uint32_t count = job->endless && !job->parameter[STARTS].given ? (uint32_t)job->threads
                                                                   : (uint32_t)job->parameter[STARTS].whole;
    if (!memory_check(count * (24 * (uint64_t)graph_candidates(graph) + 48 * (uint64_t)graph->points),
                      "tabu search", job->fault))
        return false;
    multi->walkers = POOL_ARRAY(&search->pool, walker_t, count);
    position_t *starts = POOL_ARRAY(&search->pool, position_t, (size_t)count * graph->points);
    if (search->pool.failed || !rivals_build(&multi->rivals, graph, NULL, job->fault)) return false;
    multi->count = count;
    bool ok = true;
#pragma omp parallel for num_threads(job->threads) schedule(static) reduction(&& : ok)
    for (uint32_t w = 0; w < count; w++) {
        /* The first starts as the paper does, from every point's best position. */
        position_t *start = starts + (size_t)w * graph->points;
        rng_t rng = rng_stream(job->seed, UINT64_MAX, w);
        job_initial_choice(job, start, w || job->rank ? &rng : NULL);
        ok = ok && start_walker(multi, w, start);
    }
    return ok;
}

static void close_multistart(search_t *search) {
    multistart_t *multi = (multistart_t *)search;
    for (uint32_t w = 0; w < multi->count; w++) tabu_free(&multi->walkers[w].tabu);
    rivals_free(&multi->rivals);
}

static bool step(search_t *search) {
    multistart_t *multi = (multistart_t *)search;
    const job_t *job = search->job;
    uint64_t points = job->problem->graph.points, total = job_count(job, ITERATIONS, 50 * points);
    uint64_t left = total > search->progress ? total - search->progress : 0,
             batch = left < BATCH * points ? left : BATCH * points;
#pragma omp parallel for num_threads(job->threads) schedule(static)
    for (uint32_t w = 0; w < multi->count; w++)
        tabu_run(&multi->walkers[w].tabu, multi->walkers[w].tabu.iterations + batch, &job->control);
    search->progress += batch;
    search->finished = batch == left || !points;
    for (uint32_t w = 0; w < multi->count; w++) {
        const tabu_t *tabu = &multi->walkers[w].tabu;
        /* One start is the paper's method as it stands, with no merging. */
        if (multi->count == 1)
            search_offer(search, tabu->best, problem_recount(job->problem, tabu->best, job->threads).score);
        else if (!search_merge(search, tabu->best))
            return false;
        search->finished |= tabu->least_cost == 0;
    }
    return true;
}

/* The first walker goes on from the merge; the others keep to their own paths. */
static bool absorb(search_t *search, const position_t *migrant) {
    score_t before = search->score;
    return search_merge(search, migrant) &&
           (!score_better(search->score, before) || start_walker((multistart_t *)search, 0, search->best));
}

static const setting_t parameters[] = {
    TABU_SETTINGS,
    {"iterations", SETTING_WHOLE, "N", "", 0, 1e18, "MaxTabuIt; by default 50 for each point", NULL},
    {"starts", SETTING_WHOLE, "N", "1", 1, 65536,
     "searches, run on all threads and merged; with only --time-limit, one for each thread", NULL},
    {0}};

const method_t method_tabu = {.name = "tabu",
                              .help = "Alvim and Taillard's tabu search",
                              .objectives = SERVES_FREE | SERVES_OVERLAPS,
                              .parameters = parameters,
                              .size = sizeof(multistart_t),
                              .restarts = true,
                              .open = open_multistart,
                              .step = step,
                              .absorb = absorb,
                              .close = close_multistart};
