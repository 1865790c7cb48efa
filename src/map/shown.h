/* The labels of a labeling in a spatial index, to tell what is in another label's way without a conflict
 * graph. */
#pragma once

#include "map/map.h"

typedef struct {
    const map_t *map;
    const position_t *choice;
    point_t *points;
    uint32_t count;
    boxtree_t tree;
    pool_t pool;
} shown_t;

/* shown_free is safe after a failure. */
bool shown_build(shown_t *shown, const map_t *map, const position_t *choice, int threads);
void shown_free(shown_t *shown);

typedef struct {
    const shown_t *shown;
    boxtree_search_t search;
    point_t point;
    position_t position;
} blockers_t;

/* Walks the other points whose labels conflict with this one. */
blockers_t shown_blockers(const shown_t *shown, point_t point, position_t position);
bool blockers_next(blockers_t *blockers, point_t *blocker);
