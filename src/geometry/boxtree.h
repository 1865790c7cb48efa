/* A packed R-tree: boxes sorted along a Hilbert curve, under levels of bounding boxes. It suits any mix of
 * sizes and any clustering. Boxes are rounded outwards to floats, so a search may report a near miss, and
 * never misses. */
#pragma once

#include "base/memory.h"
#include "geometry/box.h"

enum { BOXTREE_FANOUT = 16, BOXTREE_LEVELS = 9 };

typedef struct {
    float x0, y0, x1, y1;
} bounds_t;

typedef struct {
    uint32_t levels;
    uint32_t count[BOXTREE_LEVELS];
    bounds_t *bounds[BOXTREE_LEVELS]; /* level 0: the items, in curve order */
    uint32_t *item;                   /* their own numbers, in that order */
    double origin_x, origin_y;        /* bounds are relative to this, to keep their precision */
    pool_t pool;
} boxtree_t;

static inline bool bounds_meet(bounds_t a, bounds_t b) {
    return (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1);
}

/* An item's box, or BOX_EMPTY. Called from several threads. */
typedef box_t boxtree_box_fn(const void *items, uint32_t item);

/* boxtree_free is safe after a failure, and on {0}. */
bool boxtree_build(boxtree_t *tree, uint32_t count, boxtree_box_fn *box_of, const void *items, int threads);
void boxtree_free(boxtree_t *tree);

bounds_t boxtree_bounds(const boxtree_t *tree, box_t box);

/* Around the item at this place in curve order. */
static inline box_t boxtree_box_at(const boxtree_t *tree, uint32_t place) {
    bounds_t bounds = tree->bounds[0][place];
    return (box_t){bounds.x0 + tree->origin_x, bounds.y0 + tree->origin_y, bounds.x1 + tree->origin_x,
                   bounds.y1 + tree->origin_y};
}

/* Walks the items that meet `bounds`, by their places in curve order, which rise. */
typedef struct {
    const boxtree_t *tree;
    bounds_t bounds;
    uint32_t level, place;
} boxtree_search_t;

static inline boxtree_search_t boxtree_search(const boxtree_t *tree, bounds_t bounds) {
    return (boxtree_search_t){tree, bounds, tree->levels - 1, 0};
}

bool boxtree_next(boxtree_search_t *search, uint32_t *place);

/* For a tree whose items are an array of boxes. The second tells exactly whether one overlaps or touches
 * `box`. */
bool boxtree_build_of_boxes(boxtree_t *tree, uint32_t count, const box_t *boxes, int threads);
bool boxtree_touches(const boxtree_t *tree, const box_t *boxes, box_t box);
