/* The split search of a problem that cannot be cut by coordinates. Every rank has its graph and its labeling.
 */
#pragma once

#include "parallel/cluster.h"
#include "split/schedule.h"

/* The least and the greatest tile within a few links of a point. */
typedef struct {
    uint32_t low, high;
} nearby_tiles_t;

typedef struct {
    const problem_t *problem;
    position_t *choice;
    cluster_t *cluster;
    int threads;

    uint32_t tiles;
    uint32_t *tile; /* per point, as are the next two */
    nearby_tiles_t *nearby;
    uint32_t *local; /* for subproblem_extract */
    pool_t pool;
} graph_split_t;

/* Both are collective. `split` has its first four members. pool_release follows, even after a failure. */
bool graph_split_open(graph_split_t *split, fault_t *fault);
bool graph_split_search(graph_split_t *split, const split_round_t *round, split_effort_t *effort,
                        fault_t *fault);
