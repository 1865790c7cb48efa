/* A k-d tree of places at level 0, with eight children to a node. Each node knows how large its labels are at
 * most, and the first level at which any is shown. A label matters only within its size divided by its scale,
 * so a search at an early level passes over the many that come later. */
#pragma once

#include "base/memory.h"
#include "scene/scene.h"

enum { TIER_FANOUT = 8, MOST_TIERS = 11, ROOM_TIER = 4 };

/* Node i of tier t has the places from i * 8^t on. Those of tier 0 are the places themselves. */
typedef struct {
    uint32_t tier, index;
} tree_node_t;

/* The children of a node, for one pass of vector instructions. Extents are rounded outwards. */
typedef struct {
    float x[TIER_FANOUT], y[TIER_FANOUT];           /* the middle of its places; infinite if it has none */
    float across[TIER_FANOUT], upward[TIER_FANOUT]; /* from there to the furthest */
    float width[TIER_FANOUT], height[TIER_FANOUT];
    float scale[TIER_FANOUT]; /* no label in it is shown at a smaller one */
} tree_block_t;

typedef struct {
    uint32_t count;
    tree_node_t root; /* of ROOM_TIER at least */
    tree_block_t *blocks[MOST_TIERS];
    box_t *rooms; /* see tree_room; in the order of a binary heap */
    pool_t pool;
} tree_t;

typedef struct {
    double at[2];
    point_t point;
} tree_place_t;

/* Puts the places in the tree's order. Each then needs tree_set_site and tree_set_scale, and the tree
 * tree_complete. `room` is that of the root. pool_release follows, even after a failure. */
bool tree_open(tree_t *tree, tree_place_t *places, uint32_t count, box_t room, int threads);
void tree_set_site(tree_t *tree, uint32_t place, site_t site);
void tree_complete(tree_t *tree);

/* Tells the nodes below the tier `top` too. The others wait for tree_refresh. */
void tree_set_scale(tree_t *tree, uint32_t place, float scale, uint32_t top);

/* Gives each node from this tier up the least scale of its children. */
void tree_refresh(tree_t *tree, uint32_t tier);

/* For a node of ROOM_TIER or above: a box that has no other node's place within it, from any side of the date
 * line. */
box_t tree_room(const tree_t *tree, tree_node_t node);

static inline size_t tier_span(uint32_t tier) {
    return (size_t)1 << 3 * tier;
}

static inline uint32_t tree_tier_nodes(const tree_t *tree, uint32_t tier) {
    return (uint32_t)((tree->count + tier_span(tier) - 1) / tier_span(tier));
}
