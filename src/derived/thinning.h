/* Maps with far more places than room. n points on one spot have n^2 conflicts, and all but a few will be
 * hidden. So under `select` only the best few of each small cell go into the conflict graph; the rest get
 * their turn afterwards, by geometry. */
#pragma once

#include "scene/scene.h"

typedef struct {
    scene_t *map;
    problem_t *problem;
    const kernels_t *kernels;
    int threads;
    fault_t *fault;
} linking_t;

/* Builds the problem's conflict graph for its objective, and sets `thinned`. */
bool map_link(const linking_t *linking);

/* Adds to a thinned graph the points that the choice shows. */
bool map_admit_shown(const linking_t *linking, const position_t *choice);

/* Leaves in a thinned graph only the labels shown, and some of those hidden that a position is open to, being
 * blocked by none or only by labels of lower rank. `admitted` is set if there was any. */
bool map_admit_deserving(const linking_t *linking, const position_t *choice, bool *admitted);

/* A bound on the value under `select` that needs no graph: labels that cover the same node of a grid exclude
 * each other. */
bool map_grid_bound(const scene_t *map, const problem_t *problem, int64_t *bound);
