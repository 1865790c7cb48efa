#include "candidates/label_index.h"

static box_t label_box(const void *items, uint32_t place) {
    const label_index_t *labels = items;
    point_t point = labels->points[place];
    label_shape_t shape = candidates_shape(labels->candidates, point, labels->choice[point]);
    box_t hull = label_shape_hull(labels->candidates, point, &shape);
    if (!labels->with_room) return hull;
    site_t site = labels->candidates->sites[point];
    for (position_t i = 0; i < NAMED_POSITIONS; i++) {
        shape.box = candidates_usual_box(labels->candidates, point, site, i);
        hull = box_union(hull, label_shape_hull(labels->candidates, point, &shape));
    }
    return box_grow(hull, shape.stacked ? site.height * 2 : 0);
}

static bool build(label_index_t *labels, int threads) {
    const candidates_t *candidates = labels->candidates;
    const position_t *choice = labels->choice;
    labels->points = POOL_ROOM(&labels->pool, point_t, candidates->points);
    for (point_t p = 0; labels->points && p < candidates->points; p++)
        if (choice[p] != HIDDEN) labels->points[labels->count++] = p;
    return labels->points && boxtree_build(&labels->tree, labels->count, label_box, labels, threads);
}

bool label_index_build(label_index_t *labels, const candidates_t *candidates, const position_t *choice,
                       int threads) {
    *labels = (label_index_t){.candidates = candidates, .choice = choice};
    return build(labels, threads);
}

bool label_index_build_with_room(label_index_t *labels, const candidates_t *candidates,
                                 const position_t *choice, int threads) {
    *labels = (label_index_t){.candidates = candidates, .choice = choice, .with_room = true};
    return build(labels, threads);
}

void label_index_free(label_index_t *labels) {
    boxtree_free(&labels->tree);
    pool_release(&labels->pool);
}

blockers_t label_index_blockers(const label_index_t *labels, point_t point, position_t position) {
    box_t box = candidates_hull(labels->candidates, point, mask_of(position));
    return (blockers_t){labels, boxtree_search(&labels->tree, boxtree_bounds(&labels->tree, box)), point,
                        position};
}

bool blockers_next(blockers_t *blockers, point_t *blocker) {
    const label_index_t *labels = blockers->labels;
    for (uint32_t place = 0; boxtree_next(&blockers->search, &place);) {
        *blocker = labels->points[labels->tree.item[place]];
        if (*blocker != blockers->point &&
            candidates_conflict(labels->candidates, blockers->point, blockers->position, *blocker,
                                labels->choice[*blocker]))
            return true;
    }
    return false;
}
