#include "readers/placement_match.h"

#include "readers/placement_keys.h"

/* For the points of one table: a scene without layers, or a layer. */
typedef struct {
    placement_keys_t keys;
    const char *layer; /* NULL if all rows are theirs */
    point_t first, end;
    bool *is_taken;    /* per point */
    row_index_t index; /* has 1 + the first point of a key that no row has yet, or USED_UP */
    point_t *next;     /* per point: the next one with its key, or NO_POINT */
} matcher_t;

#define USED_UP UINT32_MAX

static bool are_one_feature(const scene_t *scene, point_t a, point_t b) {
    return scene->stack.feature_parts &&
           scene->stack.feature_parts[a].feature == scene->stack.feature_parts[b].feature;
}

/* Backwards through the input, so that each key's points are listed in its order. */
static bool index_points(matcher_t *matcher, bool unique, fault_t *fault) {
    const scene_t *scene = matcher->keys.scene;
    point_t repeated = NO_POINT;
    for (uint32_t number = matcher->end; number > matcher->first; number--) {
        point_t p = scene_point_at(scene, number - 1);
        if (matcher->is_taken[p]) continue;
        uint32_t *slot = row_index_slot(&matcher->index, placement_key_of_point(&matcher->keys, p));
        matcher->next[p] = *slot ? *slot - 1 : NO_POINT;
        if (*slot && !are_one_feature(scene, p, matcher->next[p])) repeated = p;
        *slot = p + 1;
    }
    return !unique || matcher->keys.by_place || repeated == NO_POINT ||
           placement_keys_refuse_twins(&matcher->keys, scene_line(scene, repeated),
                                       scene_line(scene, matcher->next[repeated]), fault);
}

static point_t take_point(matcher_t *matcher, uint64_t key) {
    uint32_t *slot = row_index_slot(&matcher->index, key);
    if (!*slot || *slot == USED_UP) return NO_POINT;
    point_t point = *slot - 1;
    *slot = matcher->next[point] == NO_POINT ? USED_UP : matcher->next[point] + 1;
    matcher->is_taken[point] = true;
    return point;
}

static point_t match_row(matcher_t *matcher, uint32_t row) {
    point_t point = take_point(matcher, placement_key_of_row(&matcher->keys, row));
    bool may_be_shape = point == NO_POINT && matcher->keys.by_place && matcher->keys.scene->stack.layers;
    return may_be_shape ? take_point(matcher, placement_key_of_text(&matcher->keys, row)) : point;
}

static bool is_unmatched(const matcher_t *matcher, uint32_t row, const point_t *point_of) {
    if (point_of[row] != NO_POINT) return false;
    return !matcher->layer || strcmp(placement_rows_layer(matcher->keys.rows, row), matcher->layer) == 0;
}

/* `left` gets the number of rows that find no point. */
static bool match_rows(matcher_t *matcher, bool unique, point_t *point_of, uint32_t *left, fault_t *fault) {
    bool ok = row_index_open(&matcher->index, matcher->end - matcher->first) &&
              index_points(matcher, unique, fault);
    *left = 0;
    for (uint32_t row = 0; ok && row < matcher->keys.rows->table.rows; row++) {
        if (!is_unmatched(matcher, row, point_of)) continue;
        point_of[row] = match_row(matcher, row);
        *left += point_of[row] == NO_POINT;
    }
    pool_release(&matcher->index.pool);
    return ok;
}

static bool match_source(matcher_t *matcher, bool unique, point_t *point_of, fault_t *fault) {
    uint32_t left = 0;
    placement_keys_choose(&matcher->keys);
    matcher->keys.is_loose = false;
    if (!match_rows(matcher, unique, point_of, &left, fault)) return false;
    matcher->keys.is_loose = true;
    return !left || match_rows(matcher, false, point_of, &left, fault);
}

bool placement_rows_match(placement_rows_t *rows, const scene_t *scene, bool unique, point_t *point_of,
                          fault_t *fault) {
    const feature_part_t *parts = scene->stack.feature_parts;
    pool_t scratch = {0};
    matcher_t matcher = {.keys = {.rows = rows, .scene = scene},
                         .is_taken = POOL_ARRAY(&scratch, bool, scene->points),
                         .next = POOL_ROOM(&scratch, point_t, scene->points)};
    bool ok = !scratch.failed;
    for (uint32_t row = 0; row < rows->table.rows; row++) point_of[row] = NO_POINT;
    while (ok && rows->table.rows && matcher.end < scene->points) {
        matcher.first = matcher.end;
        const layer_t *layer = parts ? parts[matcher.first].layer : NULL;
        while (matcher.end < scene->points && (!parts || parts[matcher.end].layer == layer)) matcher.end++;
        matcher.keys.source = layer ? &layer->scene : scene;
        matcher.layer = layer && rows->layer != NO_COLUMN ? layer->name : NULL;
        ok = match_source(&matcher, unique, point_of, fault);
    }
    pool_release(&scratch);
    return ok;
}
