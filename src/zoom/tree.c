#include "zoom/tree.h"

#include "base/rng.h"

#define LABEL_ASPECT 3   /* nodes are cut to be this much wider than tall, as labels are */
#define FLOAT_SLACK 7e-5 /* more than the step between two places loses as floats */

/* Hoare's selection: on this axis, no place before `middle` is greater than that one, and none after it less.
 */
static void divide(tree_place_t *places, int64_t low, int64_t middle, int64_t end, int axis) {
    for (int64_t high = end - 1; low < high && middle <= high;) {
        double pivot =
            places[low + (int64_t)(rng_mix((uint64_t)(low + high)) % (uint64_t)(high - low))].at[axis];
        int64_t left = low, right = high;
        while (left <= right) {
            while (places[left].at[axis] < pivot) left++;
            while (places[right].at[axis] > pivot) right--;
            if (left > right) break;
            tree_place_t spare = places[left];
            places[left++] = places[right];
            places[right--] = spare;
        }
        if (middle >= left)
            low = left;
        else
            high = middle <= right ? right : low;
    }
}

/* The tree is built by halving. Part `index` of a row of `parts` has the room `parts + index`. */
static void halve(tree_t *tree, tree_place_t *places, size_t parts, size_t index) {
    size_t span = tier_span(tree->root.tier) / parts, start = index * span, middle = start + span / 2;
    size_t end = start + span < tree->count ? start + span : tree->count;
    box_t *halves = span > tier_span(ROOM_TIER) ? tree->rooms + 2 * (parts + index) : NULL, hull = BOX_EMPTY;
    if (halves) halves[0] = halves[1] = tree->rooms[parts + index];
    if (middle >= end) return;
    for (size_t i = start; i < end; i++) hull = box_union(hull, box_around(places[i].at[0], places[i].at[1]));
    int axis = hull.x1 - hull.x0 < LABEL_ASPECT * (hull.y1 - hull.y0);
    divide(places, (int64_t)start, (int64_t)middle, (int64_t)end, axis);
    if (halves && axis == 0) halves[0].x1 = halves[1].x0 = places[middle].at[0];
    if (halves && axis == 1) halves[0].y1 = halves[1].y0 = places[middle].at[1];
}

bool tree_open(tree_t *tree, tree_place_t *places, uint32_t count, box_t room, int threads) {
    *tree = (tree_t){.count = count, .root = {ROOM_TIER, 0}};
    while (tier_span(tree->root.tier) < count) tree->root.tier++;
    tree->rooms = POOL_ROOM(&tree->pool, box_t, 2 * tier_span(tree->root.tier - ROOM_TIER));
    for (uint32_t tier = 0; tier <= tree->root.tier; tier++) {
        size_t last = tree_tier_nodes(tree, tier) / TIER_FANOUT;
        tree->blocks[tier] = POOL_ARRAY(&tree->pool, tree_block_t, last + 1);
        if (tree->pool.failed) return false;
        for (size_t i = 0; i < TIER_FANOUT; i++)
            tree->blocks[tier][last].x[i] = tree->blocks[tier][last].scale[i] = INFINITY;
    }
    tree->rooms[1] = room;
    for (size_t parts = 1, span = tier_span(tree->root.tier); span > TIER_FANOUT; parts *= 2, span /= 2) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, parts / 256 + 1)
        for (size_t index = 0; index < (count + span - 1) / span; index++) halve(tree, places, parts, index);
    }
    return true;
}

box_t tree_room(const tree_t *tree, tree_node_t node) {
    return tree->rooms[tier_span(tree->root.tier - node.tier) + node.index];
}

static void set_node(tree_t *tree, tree_node_t node, box_t hull, vertex_t size) {
    tree_block_t *block = tree->blocks[node.tier] + node.index / TIER_FANOUT;
    size_t i = node.index % TIER_FANOUT;
    block->x[i] = (float)((hull.x0 + hull.x1) / 2);
    block->y[i] = (float)((hull.y0 + hull.y1) / 2);
    block->across[i] = (float)((hull.x1 - hull.x0) / 2 + FLOAT_SLACK);
    block->upward[i] = (float)((hull.y1 - hull.y0) / 2 + FLOAT_SLACK);
    block->width[i] = (float)(size.x * (1 + 0x1p-20));
    block->height[i] = (float)(size.y * (1 + 0x1p-20));
}

void tree_set_site(tree_t *tree, uint32_t place, site_t site) {
    set_node(tree, (tree_node_t){0, place}, box_around(site.x, site.y), (vertex_t){site.width, site.height});
}

static void enclose_children(tree_t *tree, tree_node_t node) {
    const tree_block_t *children = tree->blocks[node.tier - 1] + node.index;
    box_t hull = BOX_EMPTY;
    vertex_t size = {0, 0};
    for (size_t i = 0; i < TIER_FANOUT && !isinf(children->x[i]); i++) {
        double x = children->x[i], y = children->y[i], across = children->across[i],
               upward = children->upward[i];
        hull = box_union(hull, (box_t){x - across, y - upward, x + across, y + upward});
        size = (vertex_t){fmax(size.x, children->width[i]), fmax(size.y, children->height[i])};
    }
    set_node(tree, node, hull, size);
}

void tree_complete(tree_t *tree) {
    for (uint32_t tier = 1; tier <= tree->root.tier; tier++)
        for (uint32_t index = 0; index < tree_tier_nodes(tree, tier); index++)
            enclose_children(tree, (tree_node_t){tier, index});
    tree_refresh(tree, 1);
}

static float *scale_of(tree_t *tree, uint32_t tier, uint32_t index) {
    return tree->blocks[tier][index / TIER_FANOUT].scale + index % TIER_FANOUT;
}

/* Returns whether that has changed it. */
static bool take_least_scale(tree_t *tree, uint32_t tier, uint32_t index) {
    const float *children = tree->blocks[tier - 1][index].scale;
    float least = INFINITY, *own = scale_of(tree, tier, index), before = *own;
    for (size_t i = 0; i < TIER_FANOUT; i++) least = children[i] < least ? children[i] : least;
    *own = least;
    return least != before;
}

void tree_set_scale(tree_t *tree, uint32_t place, float scale, uint32_t top) {
    *scale_of(tree, 0, place) = scale;
    uint32_t tier = 1, index = place / TIER_FANOUT;
    for (; tier < top && take_least_scale(tree, tier, index); tier++) index /= TIER_FANOUT;
}

void tree_refresh(tree_t *tree, uint32_t tier) {
    for (; tier <= tree->root.tier; tier++)
        for (uint32_t index = 0; index < tree_tier_nodes(tree, tier); index++)
            take_least_scale(tree, tier, index);
}
