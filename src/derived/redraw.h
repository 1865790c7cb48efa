/* The shapes of one round of a refinement. A shown label's own is its first. */
#pragma once

#include "candidates/label_index.h"
#include "candidates/surroundings.h"

typedef struct {
    const surroundings_t *surroundings;
    const label_index_t *labels; /* as they stand */
    const bool *held;            /* per point */
    const boxtree_t *wanted;     /* around the sites of the hidden labels */
    uint32_t round;
    bool all_move;              /* else only those labels do that are near a hidden one */
    const candidates_t *stated; /* the problem's own */
} redraw_t;

/* A shapes_fn for a redraw_t. */
uint32_t redraw_shapes(const void *user, point_t point, label_shape_t *shapes, mask_t *usable);

/* The nearest shape to which the shown label can slide, as the others stand in `placed`; or its own. The
 * index must hold each label with all the room that it can slide in. */
label_shape_t redraw_nearer(const redraw_t *redraw, const label_shape_t *placed, point_t point);
