#include "run/tiled.h"

#include <stdlib.h>

#include "candidates/conflicts.h"
#include "run/host.h"
#include "run/report.h"
#include "split/dots.h"
#include "split/relay.h"
#include "split/review.h"
#include "split/starting.h"

/* Only rank 0 is sure to have the map and all of its options. */
static bool state_terms(run_t *run) {
    runtime_t *runtime = run->runtime;
    tiled_map_t *map = &run->result->tiled;
    struct {
        objective_t objective;
        bool has_preferences;
    } terms = {.has_preferences = runtime_option(runtime, OPTION_PREFERENCES)->whole};
    bool ok = !runtime_is_root(runtime) ||
              instance_check_options(run->instance, &runtime->options, &terms.objective, &run->context);
    runtime_broadcast(runtime, &terms, sizeof terms);
    *map = (tiled_map_t){.objective = terms.objective,
                         .has_preferences = terms.has_preferences,
                         .cluster = runtime->cluster,
                         .homes = run->instance->in_parts ? runtime->cluster : NULL};
    return runtime_agree(runtime, ok);
}

/* It has no points, and tells only what a value means. */
static bool state_empty_problem(problem_t *problem, const tiled_map_t *map, fault_t *fault) {
    return graph_open(&problem->graph, 0, NULL, 0, fault) &&
           tiled_map_add_values(map, problem, &(share_t){0}, fault);
}

static void tell_if_all_covered(const run_t *run) {
    const share_t *home = &run->result->tiled.home;
    candidates_t usual = candidates_usual(&home->scene);
    enum { OPEN, COVERED, SUMS };
    int64_t sums[SUMS] = {0};
    for (point_t p = 0; home->scene.obstacles.shape_count && p < home->scene.points && !sums[OPEN]; p++) {
        sums[OPEN] = share_open_positions(home, p) != 0;
        sums[COVERED] += candidates_flaw(&usual, &home->scene, p) == FLAW_OBSTACLE;
    }
    cluster_sum(run->runtime->cluster, sums, SUMS);
    if (!sums[OPEN] && sums[COVERED] && runtime_is_root(run->runtime))
        instance_tell_all_covered(run->instance, &run->context);
}

static bool cut_into_tiles(run_t *run) {
    result_t *result = run->result;
    instance_t *instance = run->instance;
    if (!state_terms(run)) return false;
    result->is_tiled = true;
    result->points = instance->scene.points;
    result->choice = malloc((size_t)result->points + 1);
    if (!runtime_agree(run->runtime, result->choice != NULL)) return false;
    if (!tiled_map_open(&result->tiled, &instance->scene, result->choice, &run->context)) return false;
    if (!dots_keep_clear(&result->tiled, &run->context)) return false;
    if (!instance->in_parts) result->points = (uint32_t)result->tiled.partition.points;
    return runtime_agree(run->runtime,
                         state_empty_problem(&result->problem, &result->tiled, run->context.fault));
}

static bool take_placements(run_t *run) {
    tiled_map_t *map = &run->result->tiled;
    bool root = runtime_is_root(run->runtime);
    bool starts = root && instance_starts_from_placements(run->instance, &run->runtime->options);
    if (!cluster_total(map->cluster, starts)) return true;
    if (!runtime_agree(run->runtime, !root || instance_check_start(run->instance, &run->runtime->options,
                                                                   run->context.fault)))
        return false;
    int64_t changed = 0;
    run->has_labels = true;
    if (!starting_recall(map, &run->context) || !starting_repair(map, &changed, &run->context)) return false;
    return !cluster_total(map->cluster, root && run_holds_labels(run)) || starting_hold(map, &run->context);
}

/* Many points on a small page make few tiles. Threads then do better to share its thinned graph. */
static bool is_worth_tiling(const run_t *run) {
    enum { FEWEST_TILES = 8 };
    return run->result->tiled.partition.tiles >= FEWEST_TILES || run->instance->in_parts ||
           run->runtime->options.has_other_ranks || runtime_option(run->runtime, OPTION_SPLIT)->whole;
}

static bool open_map(run_t *run, bool *needs_graph) {
    if (!cut_into_tiles(run)) return false;
    if (!is_worth_tiling(run)) {
        result_free(run->result);
        return true;
    }
    if (!take_placements(run)) return false;
    bool has_stored_files = runtime_is_root(run->runtime) && run_has_stored_files(run);
    return !cluster_total(run->runtime->cluster, has_stored_files) || host_resume_tiled(run, needs_graph);
}

/* Stored labels that know their map by its whole graph are read as they are for a map that is not tiled. */
static bool recognise_by_graph(run_t *run) {
    runtime_t *runtime = run->runtime;
    result_t *result = run->result;
    result_free(result);
    run->has_labels = false;
    if (!host_join_parts(runtime, run->instance, result, "recognising the stored labels")) return false;
    bool ok = !runtime_is_root(runtime) || (result_state_problem(result, run->instance, &runtime->options,
                                                                 LINKS_IF_SEARCHED, &run->context) &&
                                            host_read_stored(run));
    trace_t trace = result->trace;
    result_free(result);
    result->trace = trace;
    instance_drop_candidates(run->instance);
    run->has_read_stored = true;
    return runtime_agree(runtime, ok);
}

bool run_open_tiled(run_t *run) {
    runtime_t *runtime = run->runtime;
    instance_t *instance = run->instance;
    bool needs_graph = false;
    if (!open_map(run, &needs_graph)) return false;
    if (needs_graph) {
        if (!recognise_by_graph(run)) return false;
        if (!cluster_total(runtime->cluster,
                           runtime_is_root(runtime) && instance_is_tiled(instance, &runtime->options)))
            return true;
        if (!open_map(run, &needs_graph)) return false;
    } else if (run->result->is_tiled) {
        tell_if_all_covered(run);
    }
    if (!run->result->is_tiled) return true;
    if (run->result->tiled.rounds_weights && !instance->weights_told && runtime_is_root(runtime))
        instance_tell_rounding(instance, &run->result->problem, &run->context);
    instance->weights_told = true;
    run->derived.searched = problem_borrow(&run->result->problem);
    return true;
}

static bool is_unmet(const share_t *home, point_t point) {
    bool is_late = home->level && home->level[point] > home->scene.page.zoom.first;
    return (is_late || home->choice[point] == HIDDEN) && scene_requires(&home->scene, point);
}

static int64_t count_unmet(const share_t *home, bool only_if_open) {
    int64_t count = 0;
    for (point_t p = 0;
         (home->scene.constraints.required || home->scene.constraints.pin) && p < home->scene.points; p++)
        count += is_unmet(home, p) && (!only_if_open || share_open_positions(home, p));
    return count;
}

int64_t run_count_unshown(const run_t *run) {
    return cluster_total(run->runtime->cluster, count_unmet(&run->result->tiled.home, true));
}

/* `before` counts those of the earlier ranks. */
static bool tell_of_own_unmet(const run_t *run, const blocked_t *blocked, int64_t before,
                              const context_t *context) {
    const share_t *home = &run->result->tiled.home;
    candidates_t usual;
    labelled_t labelled = result_labelled_tiles(run->result, run->instance, &usual, blocked);
    explainer_t explainer;
    bool ok = explainer_open(&explainer, &labelled, 1);
    for (point_t p = 0; ok && p < home->scene.points && before < MOST_UNMET_TOLD; p++) {
        if (!is_unmet(home, p)) continue;
        ok = report_tell_of_one_unmet(&explainer, p, context);
        before++;
    }
    explainer_close(&explainer);
    return ok;
}

static bool tell_of_unmet(const run_t *run, int64_t own) {
    cluster_t *cluster = run->runtime->cluster;
    explanations_t explanations;
    bool ok = review_explain(&explanations, &run->result->tiled, &run->context);
    if (ok) {
        relay_t relay = {0};
        context_t relayed = relay_context(&relay, &run->context);
        ok = tell_of_own_unmet(run, &explanations.blocked, cluster_before(cluster, own), &relayed);
        ok = relay_finish(&relay, ok, cluster, &run->context);
    }
    explanations_free(&explanations);
    if (ok && runtime_is_root(run->runtime))
        report_tell_of_more_unmet(run->instance, run->result->unmet, &run->context);
    return ok;
}

bool run_finish_tiled(run_t *run) {
    result_t *result = run->result;
    tiled_map_t *map = &result->tiled;
    int64_t own = count_unmet(&map->home, false), open = 0;
    for (point_t p = 0; p < map->home.scene.points; p++) open += share_open_positions(&map->home, p) != 0;
    run->is_closed = result->tally.free == (uint64_t)cluster_total(map->cluster, open) &&
                     !map->has_preferences && !map->rounds_weights && !map->partition.has_levels;
    result->unmet = (uint64_t)cluster_total(map->cluster, own);
    if (result->unmet && !tell_of_unmet(run, own)) return false;
    if (run->instance->in_parts) return true;
    /* From here on, rank 0 needs no other. */
    map->cluster = NULL;
    if (runtime_is_root(run->runtime)) return true;
    tiled_map_free(map);
    free(result->choice);
    result->choice = NULL;
    free(result->level);
    result->level = NULL;
    result->is_tiled = false;
    return true;
}
