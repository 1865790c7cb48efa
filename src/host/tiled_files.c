#include "host/tiled_files.h"

#include "host/resume.h"
#include "host/stored_parts.h"
#include "host/together.h"
#include "run/host.h"
#include "scene/constraints.h"
#include "scene/web_map.h"
#include "split/review.h"
#include "split/starting.h"
#include "writers/placements.h"

static stored_rows_t rows_of(const tiled_map_t *map) {
    const scene_t *scene = &map->home.scene;
    return (stored_rows_t){.points = map->partition.points,
                           .first = (uint64_t)cluster_before(map->cluster, scene->points),
                           .count = scene->points,
                           .choice = map->home.choice};
}

/* This hash is a chain, so it goes from part to part. */
static uint64_t add_places(uint64_t hash, const scene_t *part, cluster_t *cluster) {
    uint32_t rank = cluster_rank(cluster), last = cluster_ranks(cluster) - 1;
    if (rank > 0) cluster->trade(cluster, NULL, 0, &(parcel_t){rank - 1, &hash, sizeof hash}, 1);
    hash = web_map_fingerprint(part, hash, rank == 0);
    if (rank < last) cluster->trade(cluster, &(parcel_t){rank + 1, &hash, sizeof hash}, 1, NULL, 0);
    return cluster_wrapping_total(cluster, rank == last ? hash : 0);
}

bool tiled_find_fingerprint(result_t *result, fault_t *fault) {
    const tiled_map_t *map = &result->tiled;
    if (result->fingerprint) return true;
    candidates_t candidates;
    bool ok = cluster_agree(map->cluster, share_candidates(&candidates, &map->home), fault);
    if (ok) {
        uint64_t terms = candidates_fingerprint_terms(&candidates, NULL, map->home.scene.order.first_number);
        result->fingerprint = rng_mix(map->partition.points) + cluster_wrapping_total(map->cluster, terms);
    }
    if (ok && map->partition.has_levels)
        result->fingerprint = add_places(result->fingerprint, &map->home.scene, map->cluster);
    candidates_free(&candidates);
    return ok;
}

static uint64_t scoring_fingerprint(const result_t *result) {
    const tiled_map_t *map = &result->tiled;
    uint64_t terms = scene_constraint_terms(&map->home.scene, map->objective == OBJECTIVE_SELECT);
    return problem_scoring_seed(&result->problem) + cluster_wrapping_total(map->cluster, terms);
}

static bool read_start(run_t *run, bool *needs_graph) {
    tiled_map_t *map = &run->result->tiled;
    const options_t *options = &run->runtime->options;
    bool root = runtime_is_root(run->runtime);
    if (!cluster_total(map->cluster,
                       root && options->value[OPTION_START].given && !options_start_from_placements(options)))
        return true;
    stored_rows_t rows = rows_of(map);
    if (run->has_read_stored && root) memcpy(rows.choice, run->start, rows.count);
    if (!run->has_read_stored) {
        sol_findings_t findings;
        if (!stored_parts_read_sol(&rows, options->value[OPTION_START].text,
                                   map->home.scene.layout.positions.count, &findings, map->cluster,
                                   run->context.fault))
            return false;
        *needs_graph = findings.header.line && findings.header.fingerprint != run->result->fingerprint;
        if (*needs_graph) return true;
        if (!sol_entries_fit(&findings, run->context.fault)) return false;
    }
    int64_t changed = 0;
    run->has_labels = true;
    return starting_repair(map, &changed, &run->context);
}

static bool read_checkpoint(run_t *run, uint64_t scoring, bool *found, bool *needs_graph) {
    tiled_map_t *map = &run->result->tiled;
    stored_rows_t rows = rows_of(map);
    bool root = runtime_is_root(run->runtime);
    if (run->has_read_stored) {
        if (run->resumed) memcpy(rows.choice, run->resumed, rows.count);
        *found = cluster_total(map->cluster, run->resumed != NULL);
        return true;
    }
    const char *path = runtime_option(run->runtime, OPTION_CHECKPOINT)->text;
    if (!runtime_agree(run->runtime, !root || sink_check(path, run->context.fault))) return false;
    if (!stored_parts_read_checkpoint(&rows, path, &run->checkpoint, &run->result->trace, found, map->cluster,
                                      run->context.fault))
        return false;
    *needs_graph = *found && (run->checkpoint.instance != run->result->fingerprint ||
                              run->checkpoint.scoring != scoring);
    return true;
}

static bool resume(run_t *run, bool *needs_graph) {
    tiled_map_t *map = &run->result->tiled;
    uint64_t scoring = scoring_fingerprint(run->result);
    bool found = false;
    if (!read_checkpoint(run, scoring, &found, needs_graph)) return false;
    run->checkpoint.instance = run->result->fingerprint;
    run->checkpoint.scoring = scoring;
    if (!found || *needs_graph) return true;
    int64_t changed = 0;
    if (!starting_repair(map, &changed, &run->context)) return false;
    if (changed) return resume_refuse_labeling(run);
    run->has_labels = true;
    if (runtime_is_root(run->runtime)) resume_progress(run);
    return true;
}

bool host_resume_tiled(run_t *run, bool *needs_graph) {
    *needs_graph = false;
    if (!tiled_find_fingerprint(run->result, run->context.fault) || !read_start(run, needs_graph))
        return false;
    return *needs_graph || !run_has_checkpoint(run) || resume(run, needs_graph);
}

void host_write_tiled_checkpoint(run_t *run) {
    const tiled_map_t *map = &run->result->tiled;
    stored_rows_t rows = rows_of(map);
    checkpoint_t checkpoint = resume_next_checkpoint(run);
    run->checkpoint_fault = (fault_t){0};
    stored_parts_write_checkpoint(&rows, runtime_option(run->runtime, OPTION_CHECKPOINT)->text, &checkpoint,
                                  &run->result->trace, map->cluster, &run->checkpoint_fault);
}

bool tiled_write_labeling(result_t *result, const char *path, fault_t *fault) {
    const tiled_map_t *map = &result->tiled;
    stored_rows_t rows = rows_of(map);
    return tiled_find_fingerprint(result, fault) &&
           stored_parts_write_sol(&rows, path, result->fingerprint, map->objective, map->cluster, fault);
}

static bool write_rows(sink_t *piece, const labelled_t *labelled, bool has_header, int threads) {
    placements_t placements;
    bool ok = placements_open(&placements, labelled, threads) &&
              placements_write_csv(&placements, has_header, piece);
    placements_close(&placements);
    return ok;
}

bool tiled_write_table(const result_t *result, const instance_t *instance, const char *path,
                       const context_t *context) {
    cluster_t *cluster = result->tiled.cluster;
    explanations_t explanations;
    sink_t piece;
    bool ok = review_explain(&explanations, &result->tiled, context) &&
              together_open(&piece, path, cluster, context->fault);
    if (ok) {
        candidates_t usual;
        labelled_t labelled = result_labelled_tiles(result, instance, &usual, &explanations.blocked);
        ok = write_rows(&piece, &labelled, cluster_rank(cluster) == 0, context->threads);
        ok = together_commit(&piece, ok, cluster, context->fault);
    }
    explanations_free(&explanations);
    return ok;
}
