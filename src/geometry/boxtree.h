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
    float x0[BOXTREE_FANOUT], y0[BOXTREE_FANOUT], x1[BOXTREE_FANOUT], y1[BOXTREE_FANOUT];
} boxtree_node_t;

/* Level 0 has the bounds of the items, in curve order. Each other has those of the nodes of the level below.
 * The nodes of level 0 are the *leaves*. */
typedef struct {
    uint32_t levels;
    uint32_t count[BOXTREE_LEVELS];
    boxtree_node_t *nodes[BOXTREE_LEVELS];
    uint32_t *item;            /* the items' own numbers, in curve order */
    double origin_x, origin_y; /* bounds are relative to this, to keep their precision */
    pool_t pool;
} boxtree_t;

/* An item's box, or BOX_EMPTY. Called from several threads. */
typedef box_t boxtree_box_fn(const void *items, uint32_t item);

/* The second is for items that lie along some curve already, and keeps their order. boxtree_free is safe
 * after a failure, and on {0}. */
bool boxtree_build(boxtree_t *tree, uint32_t count, boxtree_box_fn *box_of, const void *items, int threads);
bool boxtree_build_in_order(boxtree_t *tree, uint32_t count, boxtree_box_fn *box_of, const void *items);
void boxtree_free(boxtree_t *tree);

/* The same two, for items that are an array of boxes. */
bool boxtree_build_of_boxes(boxtree_t *tree, uint32_t count, const box_t *boxes, int threads);
bool boxtree_build_of_near_boxes(boxtree_t *tree, uint32_t count, const box_t *boxes);

/* For such a tree: tells exactly whether one of them overlaps or touches `box`. */
bool boxtree_touches(const boxtree_t *tree, const box_t *boxes, box_t box);

bounds_t boxtree_bounds(const boxtree_t *tree, box_t box);

static inline bounds_t boxtree_bounds_at(const boxtree_t *tree, uint32_t level, uint32_t place) {
    const boxtree_node_t *node = tree->nodes[level] + place / BOXTREE_FANOUT;
    uint32_t i = place % BOXTREE_FANOUT;
    return (bounds_t){node->x0[i], node->y0[i], node->x1[i], node->y1[i]};
}

/* Around the item at this place in curve order. */
static inline box_t boxtree_box_at(const boxtree_t *tree, uint32_t place) {
    bounds_t bounds = boxtree_bounds_at(tree, 0, place);
    return (box_t){bounds.x0 + tree->origin_x, bounds.y0 + tree->origin_y, bounds.x1 + tree->origin_x,
                   bounds.y1 + tree->origin_y};
}

/* A bit for each of the node's bounds that meet these. The table lets the compiler use vectors. */
static inline uint32_t boxtree_node_meeting(const boxtree_node_t *node, bounds_t bounds) {
    static const int32_t bit[BOXTREE_FANOUT] = {0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
                                                0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
    int32_t meeting = 0;
#pragma GCC unroll 4
    for (int i = 0; i < BOXTREE_FANOUT; i++)
        meeting |= bit[i] & -((node->x0[i] <= bounds.x1) & (bounds.x0 <= node->x1[i]) &
                              (node->y0[i] <= bounds.y1) & (bounds.y0 <= node->y1[i]));
    return (uint32_t)meeting;
}

/* Walks the items that meet `bounds`, by their places in curve order, which rise. With a `lowest` level of 1
 * it walks the leaves instead. */
typedef struct {
    const boxtree_t *tree;
    bounds_t bounds;
    uint32_t lowest, level, node;
    uint32_t waiting[BOXTREE_LEVELS]; /* per level: a bit for each of its node's bounds that is yet to be
                                         entered */
} boxtree_search_t;

static inline boxtree_search_t boxtree_search(const boxtree_t *tree, bounds_t bounds) {
    boxtree_search_t search = {.tree = tree, .bounds = bounds, .level = tree->levels - 1};
    search.waiting[search.level] = boxtree_node_meeting(tree->nodes[search.level], bounds);
    return search;
}

bool boxtree_next(boxtree_search_t *search, uint32_t *place);
