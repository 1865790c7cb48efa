/* The labels that a labeling or a checkpoint cannot give by a candidate's number. */
#pragma once

#include "base/memory.h"
#include "geometry/box.h"

typedef struct {
    uint32_t number; /* of its point in the input, from 0 */
    box_t box;
    bool has_leader, stacked;
} stored_shape_t;

/* Starts as {0}. Their numbers rise. */
typedef struct {
    stored_shape_t *items; /* malloc'd */
    size_t count, room;
} stored_shapes_t;

static inline bool stored_shapes_add(stored_shapes_t *shapes, stored_shape_t shape) {
    if (!array_reserve(&shapes->items, &shapes->room, shapes->count + 1, sizeof shape)) return false;
    shapes->items[shapes->count++] = shape;
    return true;
}
