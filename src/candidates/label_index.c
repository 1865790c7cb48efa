#include "candidates/label_index.h"

static label_shape_t shape_of(const label_index_t *labels, point_t point) {
    return labels->choice ? candidates_shape(labels->candidates, point, labels->choice[point])
                          : placed_shape(labels->placed, point);
}

static box_t label_box(const void *items, uint32_t place) {
    const label_index_t *labels = items;
    point_t point = labels->points[place];
    label_shape_t shape = shape_of(labels, point);
    return label_shape_hull(labels->candidates, point, &shape);
}

static bool build(label_index_t *labels, int threads) {
    const candidates_t *candidates = labels->candidates;
    const position_t *choice = labels->choice;
    labels->points = POOL_ROOM(&labels->pool, point_t, candidates->points);
    for (point_t p = 0; labels->points && p < candidates->points; p++)
        if (choice ? choice[p] != HIDDEN : placed_is_shown(labels->placed, p))
            labels->points[labels->count++] = p;
    return labels->points && boxtree_build(&labels->tree, labels->count, label_box, labels, threads);
}

bool label_index_build(label_index_t *labels, const candidates_t *candidates, const position_t *choice,
                       int threads) {
    *labels = (label_index_t){.candidates = candidates, .choice = choice};
    return build(labels, threads);
}

bool label_index_of_placed(label_index_t *labels, const candidates_t *candidates, const placed_t *placed,
                           int threads) {
    *labels = (label_index_t){.candidates = candidates, .placed = placed};
    return build(labels, threads);
}

void label_index_free(label_index_t *labels) {
    boxtree_free(&labels->tree);
    pool_release(&labels->pool);
}

blockers_t label_index_blockers(const label_index_t *labels, point_t point, label_shape_t shape) {
    box_t hull = label_shape_hull(labels->candidates, point, &shape);
    return (blockers_t){
        .labels = labels, .search = label_index_search(labels, hull), .point = point, .shape = shape};
}

bool blockers_next(blockers_t *blockers, point_t *blocker) {
    const label_index_t *labels = blockers->labels;
    while (label_index_next(labels, &blockers->search, blocker)) {
        if (*blocker == blockers->point) continue;
        label_shape_t theirs = shape_of(labels, *blocker);
        if (label_shapes_conflict(labels->candidates, blockers->point, &blockers->shape, *blocker, &theirs))
            return true;
    }
    return false;
}
