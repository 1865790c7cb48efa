/* A web map's labels at all levels, in a k-d tree. There is no conflict graph: at the first levels every
 * point is near every other, but only a few labels are shown near any of them, and the tree finds those. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"
#include "model/problem.h"
#include "zoom/tree.h"

enum { TURN_PRECEDENCE_SHIFT = 35 };
#define NO_SPOT UINT32_MAX

/* A point that may get a label. */
typedef struct {
    site_t site;   /* its place at level 0, and its label's size */
    box_t box;     /* of its label, if that is shown: see spot_box */
    uint64_t turn; /* the higher goes first: by precedence, then weight, then the smaller label */
    int64_t weight;
    point_t point;
    float symbol; /* half the side of its padded symbol; 0 if symbols do not conflict */
    position_t position;
    uint8_t usable;
    level_t floor; /* the first level that it may have: before it, it would reach round the world */
    bool required;
} spot_t;

typedef struct {
    uint32_t spot;
    level_t level;
    position_t position;
} zoom_label_t;

typedef struct {
    const candidates_t *candidates;
    level_t first, never; /* `never` is one past the last level */
    bool ranked;          /* there are priorities */
    bool has_required;
    bool required_only; /* for now, the others stay hidden */
    double margin; /* the most by which a label or its symbol reaches further from its point than its size */
    uint32_t count;
    spot_t *spots;
    level_t *level;    /* per spot: from which it is shown */
    uint32_t *spot_of; /* per point, or NO_SPOT */
    tree_t tree;       /* its places are the spots */
    pool_t pool;
} zoom_index_t;

/* With every label hidden. The candidates outlive it. zoom_index_free is safe after a failure, and on {0}. */
bool zoom_index_build(zoom_index_t *zoom_index, const scene_t *scene, const candidates_t *candidates,
                      const problem_t *problem, int threads);
void zoom_index_free(zoom_index_t *zoom_index);

static inline double level_scale(unsigned level) {
    return (double)(1U << level);
}

static inline uint32_t spot_precedence(const spot_t *spot) {
    return (uint32_t)(spot->turn >> TURN_PRECEDENCE_SHIFT);
}

/* A label's padded box, relative to its point. */
static inline box_t spot_box(const zoom_index_t *zoom_index, const spot_t *spot, position_t position) {
    site_t site = {0, 0, spot->site.width, spot->site.height};
    return box_grow(candidates_usual_box(zoom_index->candidates, spot->point, site, position),
                    zoom_index->candidates->padding / 2);
}

/* `top` is as for tree_set_scale. */
static inline void zoom_index_put(zoom_index_t *zoom_index, zoom_label_t label, uint32_t top) {
    spot_t *spot = zoom_index->spots + label.spot;
    zoom_index->level[label.spot] = label.level;
    spot->position = label.position;
    if (label.position != HIDDEN) spot->box = spot_box(zoom_index, spot, label.position);
    tree_set_scale(&zoom_index->tree, label.spot, (float)level_scale(label.level), top);
}

/* `never` for a point without a spot. */
static inline level_t zoom_index_level_of(const zoom_index_t *zoom_index, point_t point) {
    return zoom_index->spot_of[point] == NO_SPOT ? zoom_index->never
                                                 : zoom_index->level[zoom_index->spot_of[point]];
}

/* The sum, over the levels, of the weights that are shown. */
double zoom_index_value(const zoom_index_t *zoom_index);
