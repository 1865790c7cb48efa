/* The conflict graph as a list of rivals for each candidate, for methods that think in candidates. */
#pragma once

#include "model/graph.h"

typedef struct {
    uint32_t candidates;
    uint32_t *first;    /* candidates + 1 entries */
    candidate_t *rival; /* other points' candidates that overlap, in rising order */
    point_t *owner;     /* per candidate */
    pool_t pool;
} rivals_t;

/* Between the `usable` candidates, or all if that is NULL. */
bool rivals_build(rivals_t *rivals, const graph_t *graph, const mask_t *usable, fault_t *fault);
void rivals_free(rivals_t *rivals);
