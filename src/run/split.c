#include "run/split.h"

#include <stdlib.h>

#include "run/progress.h"
#include "run/tiled.h"
#include "split/graph_split.h"
#include "split/review.h"
#include "split/rounds.h"

/* It has either a territory or a graph. */
typedef struct {
    run_t *run;
    job_t job; /* its seed is the same on all ranks, and its progress counts rounds */
    territory_t territory;
    graph_split_t graph;
    split_effort_t effort;
    bool has_labels;
    bool is_watched; /* all ranks look at the labeling after each round, and so wait for each other */
} split_search_t;

static bool count_tiled(const split_search_t *search) {
    run_t *run = search->run;
    if (!review_verify(&run->result->tiled, &run->result->tally, &run->context)) return false;
    run->has_reached_target =
        run->result->tally.score.value >= run->job.control.target && !run_count_unshown(run);
    return true;
}

/* Rank 0 has the user's problem, and counts by its values. */
static void count_graph(const split_search_t *search) {
    run_t *run = search->run;
    result_t *result = run->result;
    result->tally = problem_recount(run->job.problem, result->choice, run->context.threads);
    run->has_reached_target = result->tally.score.value >= run->job.control.target;
    if (runtime_is_root(run->runtime))
        result->tally = problem_recount(&run->derived.listed, result->choice, run->context.threads);
}

static bool observe(const split_search_t *search, bool final) {
    run_t *run = search->run;
    run->progress = search->job.progress;
    if (!run->result->is_tiled)
        count_graph(search);
    else if (!count_tiled(search))
        return false;
    progress_observe(run, NULL, final);
    return true;
}

static bool search_round(split_search_t *search) {
    run_t *run = search->run;
    const tiled_map_t *map = &run->result->tiled;
    if (!run->result->is_tiled) {
        const problem_t *problem = search->graph.problem;
        split_round_t round =
            split_next_round(&search->job, problem->objective, problem->graph.points, search->has_labels);
        return graph_split_search(&search->graph, &round, &search->effort, run->context.fault);
    }
    split_round_t round =
        split_next_round(&search->job, map->objective, map->partition.points, search->has_labels);
    return rounds_search(&search->territory, &round, &search->effort, &run->context);
}

/* A round that is cut short leaves a labeling too, but does not count as progress. */
static bool search_rounds(split_search_t *search) {
    run_t *run = search->run;
    job_t *job = &search->job;
    uint64_t wanted = split_rounds_wanted(job);
    bool ok = true;
    while (job->progress < wanted && !run->has_reached_target) {
        double started = clock_now();
        ok = search_round(search) && ok;
        split_pace_rounds(job, clock_now() - started);
        search->has_labels = true;
        if (search->is_watched && !runtime_agree(run->runtime, ok)) return false;
        if (search->is_watched && cluster_total(run->runtime->cluster, control_expired(&job->control))) break;
        job->progress++;
        if (!search->is_watched || job->progress == wanted) continue;
        if (run->result->is_tiled && !territory_send_home(&search->territory, run->context.fault))
            return false;
        if (!observe(search, false)) return false;
    }
    if (cluster_total(run->runtime->cluster, atomic_load(&run->runtime->stop)))
        atomic_store(&run->runtime->stop, true);
    run->finished = job->progress >= wanted && (search->is_watched || !atomic_load(&run->runtime->stop));
    return runtime_agree(run->runtime, ok);
}

static void measure_ranks(const split_search_t *search) {
    run_t *run = search->run;
    cluster_t *cluster = run->runtime->cluster;
    enum { BUSY, SPAN, BYTES, MEASURES };
    double most[MEASURES] = {search->effort.busy_seconds, (double)search->effort.span, (double)memory_peak()};
    double busy = (double)cluster_total(cluster, (int64_t)(search->effort.busy_seconds * 1e9)) / 1e9;
    double work = (double)cluster_total(cluster, search->effort.work);
    cluster_widen(cluster, most, MEASURES);
    if (!runtime_option(run->runtime, OPTION_SPLIT)->whole) {
        run->parallelism = most[SPAN] > 0 ? work / most[SPAN] : 1;
        return;
    }
    run->imbalance = busy > 0 ? most[BUSY] * cluster_ranks(cluster) / busy : 1;
    run->peak_bytes = most[BYTES];
}

static bool search_tiles(split_search_t *search) {
    run_t *run = search->run;
    territory_t *territory = &search->territory;
    bool ok = territory_open(territory, &run->result->tiled, search->has_labels, &run->context);
    if (ok && !search->has_labels && control_expired(&run->job.control)) progress_tell_of_hurry(run);
    if (ok) ok = search_rounds(search);
    split_round_t last = split_last_round(&search->job, run->result->tiled.partition.points);
    if (ok) ok = rounds_settle(territory, &last, &search->effort, &run->context);
    if (ok) ok = territory_send_home(territory, run->context.fault);
    territory_free(territory);
    return ok;
}

static bool search_graph(split_search_t *search) {
    run_t *run = search->run;
    result_t *result = run->result;
    if (run->job.ranks > 1 && runtime_is_root(run->runtime))
        notify(&run->context,
               "%s: only a map of plain points can be cut by its coordinates, so every rank holds the whole "
               "conflict graph",
               run->instance->scene.path);
    result->choice = malloc((size_t)result->points + 1);
    if (!runtime_agree(run->runtime, result->choice != NULL)) return false;
    if (run->job.start)
        memcpy(result->choice, run->job.start, result->points);
    else
        memset(result->choice, HIDDEN, result->points);
    search->graph = (graph_split_t){.problem = run->job.problem,
                                    .choice = result->choice,
                                    .cluster = run->runtime->cluster,
                                    .threads = run->context.threads};
    bool ok = graph_split_open(&search->graph, run->context.fault) && search_rounds(search);
    pool_release(&search->graph.pool);
    return ok;
}

/* A process that is alone waits for no other, but looking takes a tenth of a quick search. */
static bool needs_watching(const run_t *run) {
    const job_t *job = &run->job;
    bool needs = !run->result->is_tiled || control_is_timed(&job->control) ||
                 job->control.target != INT64_MAX || run_has_checkpoint(run) ||
                 (job->ranks == 1 && job->effort != EFFORT_FAST);
    return cluster_total(run->runtime->cluster, needs) > 0;
}

static void listen_for_stop(void *listener) {
    runtime_t *runtime = listener;
    if (runtime->cluster->pass_on_stop(runtime->cluster, atomic_load(&runtime->stop)))
        atomic_store(&runtime->stop, true);
}

/* Only a quick search may leave a signal to one rank until the round has ended. */
static bool search_listening(split_search_t *search) {
    run_t *run = search->run;
    job_t *job = &search->job;
    bool listens = job->ranks > 1 && cluster_total(run->runtime->cluster, job->effort != EFFORT_FAST) > 0;
    if (listens) {
        job->control.poll = listen_for_stop;
        job->control.listener = run->runtime;
    }
    bool ok = run->result->is_tiled ? search_tiles(search) : search_graph(search);
    if (listens) run->runtime->cluster->forget_stops(run->runtime->cluster);
    return ok;
}

bool run_search_split(run_t *run) {
    double started = clock_now();
    split_search_t search = {.run = run,
                             .job = run->job,
                             .has_labels = run->has_labels || run->job.start,
                             .is_watched = needs_watching(run)};
    search.job.seed = run->seed;
    if (!search_listening(&search)) return false;
    run->search_seconds = clock_now() - started;
    if (!observe(&search, true)) return false;
    measure_ranks(&search);
    return !run->result->is_tiled || run_finish_tiled(run);
}
