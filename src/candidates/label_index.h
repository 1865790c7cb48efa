/* The labels of a labeling in a spatial index, to tell what is in another label's way without a conflict
 * graph. */
#pragma once

#include "candidates/candidates.h"
#include "geometry/boxtree.h"

typedef struct {
    const candidates_t *candidates;
    const position_t *choice; /* NULL if it has `placed` */
    const placed_t *placed;
    point_t *points;
    uint32_t count;
    boxtree_t tree;
    pool_t pool;
} label_index_t;

/* label_index_free is safe after a failure. */
bool label_index_build(label_index_t *labels, const candidates_t *candidates, const position_t *choice,
                       int threads);
/* `candidates` give only the distances that labels keep. */
bool label_index_of_placed(label_index_t *labels, const candidates_t *candidates, const placed_t *placed,
                           int threads);
void label_index_free(label_index_t *labels);

/* Walks the points whose labels are near a box. */
static inline boxtree_search_t label_index_search(const label_index_t *labels, box_t box) {
    return boxtree_search(&labels->tree, boxtree_bounds(&labels->tree, box));
}

static inline bool label_index_next(const label_index_t *labels, boxtree_search_t *search, point_t *point) {
    uint32_t place = 0;
    if (!boxtree_next(search, &place)) return false;
    *point = labels->points[labels->tree.item[place]];
    return true;
}

typedef struct {
    const label_index_t *labels;
    boxtree_search_t search;
    point_t point;
    label_shape_t shape;
} blockers_t;

/* Walks the other points whose labels conflict with this one. */
blockers_t label_index_blockers(const label_index_t *labels, point_t point, label_shape_t shape);
bool blockers_next(blockers_t *blockers, point_t *blocker);
