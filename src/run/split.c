#include "run/split.h"

#include <stdlib.h>

#include "run/progress.h"
#include "split/rounds.h"
#include "split/verify_parts.h"

/* Rank 0 has the whole problem, and counts by the user's values. */
static bool collect_whole(run_t *run, const territory_t *territory, pool_t *pool) {
    result_t *result = run->result;
    const position_t *whole = territory_gather(territory, territory->id, pool, run->context.fault);
    if (!whole) return false;
    memcpy(result->choice, whole, result->points);
    if (runtime_is_root(run->runtime))
        result->tally = problem_recount(&run->derived.listed, whole, run->context.threads);
    return true;
}

static bool collect_checkpoint(run_t *run, bool final, pool_t *pool) {
    const dealt_t *dealt = &run->result->dealt;
    if (!cluster_total(run->runtime->cluster, progress_is_due(run, final))) return true;
    run->gathered = territory_gather(&dealt->territory, dealt->number, pool, run->context.fault);
    return run->gathered != NULL;
}

/* Sets `reached` if the labeling is good enough. */
static bool observe(run_t *run, const rounds_t *rounds, bool final, bool *reached) {
    pool_t pool = {0};
    run->progress = rounds->job.progress;
    run->result->tally = territory_recount(rounds->territory, run->context.threads);
    *reached = run->result->tally.score.value >= run->job.control.target;
    bool ok = run->instance->in_parts ? collect_checkpoint(run, final, &pool)
                                      : collect_whole(run, rounds->territory, &pool);
    if (ok) progress_observe(run, NULL, final);
    if (run->gathered) run->last_checkpoint = clock_now();
    run->gathered = NULL;
    pool_release(&pool);
    return ok;
}

static void measure_ranks(run_t *run, const rounds_t *rounds) {
    cluster_t *cluster = run->runtime->cluster;

    double most[] = {rounds->busy_seconds, (double)memory_peak()};
    double busy = (double)cluster_total(cluster, (int64_t)(rounds->busy_seconds * 1e9)) / 1e9;
    cluster_widen(cluster, most, 2);
    run->imbalance = busy > 0 ? most[0] * cluster_ranks(cluster) / busy : 1;
    run->peak_bytes = most[1];
}

static bool search_rounds(run_t *run, rounds_t *rounds) {
    double started = clock_now();
    bool reached = false;
    if (!rounds_open(rounds)) return false;
    do {
        if (!rounds_step(rounds)) return false;
        if (!rounds->finished && !rounds->expired && !observe(run, rounds, false, &reached)) return false;
    } while (!rounds->finished && !rounds->expired && !reached);
    if (rounds->settles && !rounds_settle(rounds)) return false;
    run->search_seconds = clock_now() - started;
    run->finished = rounds->finished;
    if (cluster_total(run->runtime->cluster, atomic_load(&run->runtime->stop)))
        atomic_store(&run->runtime->stop, true);
    measure_ranks(run, rounds);
    return observe(run, rounds, true, &reached);
}

static bool search_territory(run_t *run, territory_t *territory, bool labelled) {
    rounds_t rounds = {
        .territory = territory, .job = run->job, .labelled = labelled, .settles = run->instance->in_parts};
    rounds.job.seed = run->seed;
    bool ok = search_rounds(run, &rounds);
    rounds_close(&rounds);
    return ok;
}

static bool search_parts(run_t *run) {
    result_t *result = run->result;
    territory_t *territory = &result->dealt.territory;
    if (!search_territory(run, territory, run->labelled)) return false;
    const scene_t *scene = &run->instance->scene;
    if (!deal_labels_home(&result->dealt, (uint32_t)scene->order.first_number, result->choice,
                          run->context.fault))
        return false;
    tally_t whole = result->tally;
    bool ok = result_place_choice(result, run->instance, &run->context) &&
              result_verify(result, run->instance, &run->context);
    if (!runtime_agree(run->runtime, ok)) return false;
    if (cluster_ranks(run->runtime->cluster) == 1) return true;
    result->tally = whole;
    if (result->problem.objective == OBJECTIVE_SELECT)
        whole = (tally_t){.placed = whole.placed, .free = whole.placed};
    return parts_verify(&result->placed, scene, whole, run->runtime->cluster, &run->context);
}

static bool search_shared(run_t *run) {
    const position_t *start = run->job.start;
    territory_t territory;
    bool ok = territory_from_whole(&territory, run->job.problem, run->runtime->cluster, run->context.fault);
    for (point_t p = 0; ok && start && p < territory.problem.graph.points; p++)
        territory.choice[p] = start[territory.id[p]];
    if (ok) ok = search_territory(run, &territory, start != NULL);
    territory_free(&territory);
    return ok;
}

bool run_search_split(run_t *run) {
    result_t *result = run->result;
    bool in_parts = run->instance->in_parts;
    result->choice = malloc((size_t)(in_parts ? run->instance->scene.points : result->points) + 1);
    if (!runtime_agree(run->runtime, result->choice != NULL)) return false;
    return in_parts ? search_parts(run) : search_shared(run);
}
