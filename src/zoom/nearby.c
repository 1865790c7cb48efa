#include "zoom/nearby.h"

#include <stdlib.h>

#include "geometry/mercator.h"

enum { MOST_LAPS = 2 }; /* round the world: no label is wider than that is, from its floor on */
enum { CROWD = 128 };

typedef struct {
    float x, y;
    float lap;           /* added to each step */
    float width, height; /* of its own label, with both margins */
    float least_scale;
    float share;      /* of a node's own scale, at which it must be near */
    uint32_t tier;    /* of the nodes that are wanted */
    size_t most;      /* nodes of one tier; past that, it gives up */
    float past_scale; /* nodes from this one on are not wanted */
} query_t;

/* Writes the numbers of the block's nodes that may be near, and returns how many they are. */
static inline size_t pick(const query_t *query, const tree_block_t *block, uint32_t first,
                          uint32_t *restrict picked) {
    uint32_t near[TIER_FANOUT];
#pragma omp simd
    for (size_t i = 0; i < TIER_FANOUT; i++) {
        float own = block->scale[i] * query->share,
              scale = own > query->least_scale ? own : query->least_scale;
        float across = fabsf(block->x[i] - query->x + query->lap) - block->across[i];
        float upward = fabsf(block->y[i] - query->y) - block->upward[i];
        near[i] = (uint32_t)(across * scale <= query->width + block->width[i]) &
                  (uint32_t)(upward * scale <= query->height + block->height[i]) &
                  (uint32_t)(block->scale[i] < query->past_scale);
    }
    size_t count = 0;
    for (uint32_t i = 0; i < TIER_FANOUT; i++) {
        picked[count] = first + i;
        count += near[i];
    }
    return count;
}

/* A tier at a time, so that the blocks of one can be fetched together. Leaves the nodes in the first of the
 * list's numbers. */
static size_t descend(nearby_list_t *list, const tree_t *tree, tree_node_t node, query_t query) {
    size_t count = 1;
    list->numbers[0] = node.index;
    for (uint32_t tier = node.tier; tier-- > query.tier && count;) {
        size_t end = count, needed = count * (TIER_FANOUT + 1);
        list->failed |= needed > list->number_room &&
                        !array_reserve(&list->numbers, &list->number_room, needed, sizeof *list->numbers);
        if (list->failed) return 0;
        uint32_t *numbers = list->numbers;
        for (size_t i = 0; i < count; i++)
            end += pick(&query, tree->blocks[tier] + numbers[i], numbers[i] * TIER_FANOUT, numbers + end);
        for (size_t i = count; i < end; i++) numbers[i - count] = numbers[i];
        count = end - count <= query.most ? end - count : 0;
    }
    return count;
}

/* Returns how many nodes it has found, for which the list then has room. */
static size_t search(nearby_list_t *list, const tree_t *tree, tree_node_t node, query_t query) {
    size_t count = descend(list, tree, node, query), needed = list->count + count + 1;
    list->failed |=
        needed > list->room && !array_reserve(&list->items, &list->room, needed, sizeof *list->items);
    return list->failed ? 0 : count;
}

static inline nearby_t nearby_of(const zoom_index_t *zoom_index, site_t site, uint32_t other, float lap) {
    const site_t *its = &zoom_index->spots[other].site;
    return (nearby_t){other, {its->x - site.x + lap, its->y - site.y}};
}

static void add_ghosts(nearby_list_t *list, const zoom_index_t *zoom_index, site_t site, query_t query) {
    for (const ghost_tree_t *each = zoom_index->ghost_trees; each < zoom_index->ghost_trees + GHOST_TREES;
         each++) {
        size_t count = each->tree.count ? search(list, &each->tree, each->tree.root, query) : 0;
        for (size_t i = 0; i < count; i++)
            list->items[list->count++] =
                nearby_of(zoom_index, site, each->spot_at[list->numbers[i]], query.lap);
    }
}

void nearby_find(nearby_list_t *list, const zoom_index_t *zoom_index, tree_node_t node, uint32_t spot,
                 level_t level, nearby_kind_t kind) {
    static const float shares[] = {
        [NEARBY_SHOWN] = 1, [NEARBY_EARLY] = 1, [NEARBY_HOPEFUL] = 0.5F, [NEARBY_LEAVES] = 0};
    site_t site = zoom_index->spots[spot].site;
    bool wants_labels = kind == NEARBY_SHOWN || kind == NEARBY_EARLY;
    unsigned past_level = kind == NEARBY_EARLY ? level + 1U : zoom_index->rules.never;
    query_t query = {.x = (float)site.x,
                     .y = (float)site.y,
                     .width = (float)(site.width + 2 * zoom_index->rules.margin),
                     .height = (float)(site.height + 2 * zoom_index->rules.margin),
                     .least_scale = (float)level_scale(level),
                     .share = shares[kind],
                     .tier = kind == NEARBY_LEAVES,
                     .most = kind == NEARBY_HOPEFUL ? CROWD : SIZE_MAX,
                     .past_scale = wants_labels ? (float)level_scale(past_level) : INFINITY};
    box_t reach = zoom_reach(&zoom_index->rules, site, level);
    bool meets_ghosts = wants_labels && node.tier == zoom_index->tree.root.tier &&
                        !spot_is_ghost(zoom_index, spot) && !box_contains(zoom_index->room, reach);
    int west = 0, east = 0;
    while (west > -MOST_LAPS && reach.x0 <= west * WORLD_SIDE) west--;
    while (east < MOST_LAPS && reach.x1 >= (east + 1) * WORLD_SIDE) east++;
    list->count = 0;
    list->failed |=
        !list->numbers && !array_reserve(&list->numbers, &list->number_room, 1, sizeof *list->numbers);
    for (int lap = west; !list->failed && lap <= east; lap++) {
        query.lap = (float)(lap * WORLD_SIDE);
        size_t count = search(list, &zoom_index->tree, node, query);
        for (size_t i = 0; kind == NEARBY_LEAVES && i < count; i++)
            list->items[list->count++] = (nearby_t){.spot = list->numbers[i]};
        for (size_t i = 0; kind != NEARBY_LEAVES && i < count; i++) {
            uint32_t other = list->numbers[i];
            list->items[list->count] = nearby_of(zoom_index, site, other, query.lap);
            list->count += other != spot && (wants_labels || zoom_index->level[other] > level);
        }
        if (meets_ghosts) add_ghosts(list, zoom_index, site, query);
    }
}

void nearby_free(nearby_list_t *list) {
    free(list->items);
    free(list->numbers);
}
