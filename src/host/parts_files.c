/* The checkpoint and the outputs of a map in parts. They are the files that the whole map would have. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/checkpoint.h"
#include "formats/sol.h"
#include "host/parts.h"
#include "host/resume.h"
#include "host/together.h"
#include "run/host.h"
#include "split/blockers.h"
#include "writers/placements.h"

/* This hash is a chain, so it goes from part to part. */
static uint64_t scoring_fingerprint(const problem_t *part, cluster_t *cluster) {
    uint32_t rank = cluster_rank(cluster), last = cluster_ranks(cluster) - 1;
    uint64_t hash = problem_scoring_seed(part);
    if (rank > 0) cluster->trade(cluster, NULL, 0, &(parcel_t){rank - 1, &hash, sizeof hash}, 1);
    hash = problem_scoring_continue(hash, part, NULL);
    if (rank < last) cluster->trade(cluster, &(parcel_t){rank + 1, &hash, sizeof hash}, 1, NULL, 0);
    return cluster_wrapping_total(cluster, rank == last ? hash : 0);
}

/* A run without --split knows the map by its graph. */
static bool read_checkpoint(run_t *run, source_t *source, uint64_t by_graph, uint64_t scoring) {
    fault_t *fault = run->context.fault;
    checkpoint_t *checkpoint = &run->checkpoint;
    const char *path = runtime_option(run->runtime, OPTION_CHECKPOINT)->text;
    if (!sink_check(path, fault)) return false;
    if (access(path, F_OK) != 0 && errno == ENOENT) return true;
    if (!source_read(source, path, fault)) return false;
    stored_shapes_t shapes = {0}; /* only another instance has any */
    bool ok = checkpoint_read(checkpoint, &run->result->trace, &shapes, source, run->result->points,
                              &run->pool, fault);
    free(shapes.items);
    if (!ok) return false;
    if (checkpoint->instance != by_graph && checkpoint->instance != run->result->fingerprint)
        return checkpoint_refuse(source, "this checkpoint is for another instance", fault);
    return checkpoint->scoring == scoring ||
           checkpoint_refuse(
               source, "this checkpoint is for another objective, or other weights or preferences", fault);
}

static bool take_labeling(run_t *run) {
    const dealt_t *dealt = &run->result->dealt;
    const problem_t *problem = &dealt->territory.problem;
    pool_t pool = {0};
    position_t *whole = POOL_ROOM(&pool, position_t, run->result->points), *choice = dealt->territory.choice;
    if (!runtime_agree(run->runtime, whole != NULL)) {
        pool_release(&pool);
        return false;
    }
    if (runtime_is_root(run->runtime)) memcpy(whole, run->checkpoint.choices, run->result->points);
    runtime_broadcast(run->runtime, whole, run->result->points);
    bool sound = true;
    for (point_t p = 0; p < problem->graph.points; p++) {
        choice[p] = whole[dealt->number[p]];
        sound &= choice[p] == HIDDEN || choice[p] < graph_positions(&problem->graph, p);
    }
    pool_release(&pool);
    return runtime_agree(run->runtime, (sound && problem_find_breach(problem, choice) == NO_POINT) ||
                                           resume_refuse_labeling(run));
}

bool host_resume_parts(run_t *run, bool *resumed) {
    runtime_t *runtime = run->runtime;
    const dealt_t *dealt = &run->result->dealt;
    if (!runtime_option(runtime, OPTION_CHECKPOINT)->given) return true;
    uint64_t terms = graph_fingerprint_terms(&dealt->territory.problem.graph, dealt->number, dealt->first,
                                             dealt->end, run->context.threads);
    uint64_t by_graph = rng_mix(run->result->points) + cluster_wrapping_total(runtime->cluster, terms);
    uint64_t scoring = scoring_fingerprint(&run->result->problem, runtime->cluster);
    source_t source = {0};
    bool ok =
        runtime_agree(runtime, !runtime_is_root(runtime) || read_checkpoint(run, &source, by_graph, scoring));
    *resumed = ok && cluster_total(runtime->cluster, source.text != NULL);
    if (*resumed) ok = take_labeling(run);
    source_free(&source);
    if (ok && *resumed && runtime_is_root(runtime)) resume_progress(run);
    run->checkpoint.instance = run->result->fingerprint;
    run->checkpoint.scoring = scoring;
    return ok;
}

static bool write_table(sink_t *piece, runtime_t *runtime, const instance_t *instance,
                        const result_t *result) {
    pool_t pool = {0};
    const char **blocked_by = NULL;
    placements_t placements = {0};
    labelled_t labelled = result_labelled(result, instance);
    bool ok = blockers_fetch(&blocked_by, &pool, &result->dealt, &instance->scene, &runtime->fault);
    labelled.blocked_by = blocked_by;
    if (ok) ok = placements_open(&placements, &labelled, 1);
    if (ok) ok = placements_write_csv(&placements, runtime_is_root(runtime), piece);
    placements_close(&placements);
    pool_release(&pool);
    return ok;
}

bool parts_write(runtime_t *runtime, const instance_t *instance, const result_t *result, const char *path,
                 bool table) {
    sink_t piece;
    if (!together_open(&piece, path, runtime->cluster, &runtime->fault)) return false;
    bool ok = true;
    if (table)
        ok = write_table(&piece, runtime, instance, result);
    else if (runtime_is_root(runtime))
        sol_write(&piece, &result->problem, NULL, result->fingerprint, result->choice, NULL);
    else
        sol_write_entries(&piece, instance->scene.points, result->choice);
    return together_commit(&piece, ok, runtime->cluster, &runtime->fault);
}
