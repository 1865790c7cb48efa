/* A map that has no whole conflict graph: only its points, a byte or two for each label, and the list of
 * tiles. Every function here that takes a context is collective. */
#pragma once

#include "candidates/candidates.h"
#include "split/partition.h"

typedef struct {
    /* The caller sets these four, alike on all ranks. */
    objective_t objective;
    bool has_preferences;
    cluster_t *cluster; /* the ranks that search */
    cluster_t *homes;   /* the ranks that have rows; NULL if rank 0 has all, and the others none */

    share_t home; /* it has open positions and a choice */
    partition_t partition;
    double weight_scale; /* as in problem.h */
    bool rounds_weights;
} tiled_map_t;

/* The scene has this rank's rows, and outlives the map. So does `choice`, which gets a hidden label for each.
 * tiled_map_free follows, even after a failure, and is safe on {0}. */
bool tiled_map_open(tiled_map_t *map, const scene_t *scene, position_t *choice, const context_t *context);
void tiled_map_free(tiled_map_t *map);

/* Those of a home or an excerpt, whose usable positions are its open ones. candidates_free follows, even
 * after a failure. */
bool share_candidates(candidates_t *candidates, const share_t *share);

/* Gives a problem that has an excerpt's graph what its labels are worth. */
bool tiled_map_add_values(const tiled_map_t *map, problem_t *problem, const share_t *excerpt, fault_t *fault);
