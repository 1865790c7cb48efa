/* The two ways in which the POPMUSIC papers gather the points most related to a seed. */
#pragma once

#include "model/graph.h"

typedef enum {
    GROW_CONFLICTS, /* Alvim and Taillard: next, the point with most conflicts with those gathered */
    GROW_DISTANCE   /* Taillard and Burri: by the number of links from the seed */
} growth_t;

/* One thread's working memory. grower_free is safe after a failure, and on {0}. */
typedef struct {
    uint32_t *conflicts; /* per point: with those gathered; 0 between calls */
    point_t *met;
    pool_t pool;
} grower_t;

bool grower_open(grower_t *grower, const graph_t *graph);
void grower_free(grower_t *grower);

/* Writes up to `size` points in rising order, and returns how many; fewer if the seed's component has no
 * more. */
uint32_t grower_gather(grower_t *grower, const graph_t *graph, growth_t growth, point_t seed, uint32_t size,
                       point_t *points);
