#include "candidates/label_index.h"

static box_t label_box(const void *items, uint32_t index) {
    const label_index_t *shown = items;
    point_t point = shown->points[index];
    return candidates_hull(&shown->map->candidates, point, mask_of(shown->choice[point]));
}

bool label_index_build(label_index_t *shown, const scene_t *map, const position_t *choice, int threads) {
    *shown = (label_index_t){.map = map, .choice = choice};
    shown->points = POOL_ROOM(&shown->pool, point_t, map->points);
    for (point_t p = 0; shown->points && p < map->points; p++)
        if (choice[p] != HIDDEN) shown->points[shown->count++] = p;
    return shown->points && boxtree_build(&shown->tree, shown->count, label_box, shown, threads);
}

void label_index_free(label_index_t *shown) {
    boxtree_free(&shown->tree);
    pool_release(&shown->pool);
}

blockers_t label_index_blockers(const label_index_t *shown, point_t point, position_t position) {
    box_t box = candidates_hull(&shown->map->candidates, point, mask_of(position));
    return (blockers_t){shown, boxtree_search(&shown->tree, boxtree_bounds(&shown->tree, box)), point,
                        position};
}

bool blockers_next(blockers_t *blockers, point_t *blocker) {
    const label_index_t *shown = blockers->shown;
    for (uint32_t place = 0; boxtree_next(&blockers->search, &place);) {
        *blocker = shown->points[shown->tree.item[place]];
        if (*blocker != blockers->point &&
            candidates_conflict(&shown->map->candidates, blockers->point, blockers->position, *blocker,
                                shown->choice[*blocker]))
            return true;
    }
    return false;
}
