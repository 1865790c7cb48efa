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

/* A tier at a time, so that the blocks of one can be fetched together. Leaves the spots in the first of the
 * list's numbers. */
static size_t descend(nearby_list_t *list, const tree_t *tree, tree_node_t node, query_t query) {
    size_t count = 1;
    list->numbers[0] = node.index;
    for (uint32_t tier = node.tier; tier-- > 0 && count;) {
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

void nearby_find(nearby_list_t *list, const zoom_index_t *zoom_index, tree_node_t node, uint32_t spot,
                 level_t level, nearby_kind_t kind) {
    static const float shares[] = {[NEARBY_SHOWN] = 1, [NEARBY_HOPEFUL] = 0.5F, [NEARBY_HIDDEN] = 0};
    site_t site = zoom_index->spots[spot].site;
    query_t query = {.x = (float)site.x,
                     .y = (float)site.y,
                     .width = (float)(site.width + 2 * zoom_index->margin),
                     .height = (float)(site.height + 2 * zoom_index->margin),
                     .least_scale = (float)level_scale(level),
                     .share = shares[kind],
                     .most = kind == NEARBY_HOPEFUL ? CROWD : SIZE_MAX,
                     .past_scale = kind == NEARBY_SHOWN ? (float)level_scale(zoom_index->never) : INFINITY};
    double reach = (query.width + tree_largest(&zoom_index->tree).x) / level_scale(level);
    int west = 0, east = 0;
    while (west > -MOST_LAPS && site.x - reach <= west * WORLD_SIDE) west--;
    while (east < MOST_LAPS && site.x + reach >= (east + 1) * WORLD_SIDE) east++;
    list->count = 0;
    list->failed |=
        !list->numbers && !array_reserve(&list->numbers, &list->number_room, 1, sizeof *list->numbers);
    for (int lap = west; !list->failed && lap <= east; lap++) {
        query.lap = (float)(lap * WORLD_SIDE);
        size_t count = descend(list, &zoom_index->tree, node, query);
        list->failed |=
            !array_reserve(&list->items, &list->room, list->count + count + 1, sizeof *list->items);
        for (size_t i = 0; !list->failed && i < count; i++) {
            uint32_t other = list->numbers[i];
            const site_t *its = &zoom_index->spots[other].site;
            list->items[list->count] = (nearby_t){other, {its->x - site.x + query.lap, its->y - site.y}};
            list->count += other != spot && (kind == NEARBY_SHOWN || zoom_index->level[other] > level);
        }
    }
}

void nearby_free(nearby_list_t *list) {
    free(list->items);
    free(list->numbers);
}
