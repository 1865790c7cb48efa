/* The generators of scene/kinds.h. Each drafts the shapes that one label may take, and may be called from
 * several threads. Stored labelings count the shapes, so their order may never change. */
#pragma once

#include "candidates/surroundings.h"

typedef struct {
    uint32_t count;
    mask_t usable;
    label_shape_t shapes[MAX_POSITIONS];
    ribbon_t ribbons[MAX_POSITIONS]; /* each of the shape with its number, if that has one */
} shape_draft_t;

static inline void draft_add(shape_draft_t *draft, label_shape_t shape) {
    if (shape.ribbon) {
        draft->ribbons[draft->count] = *shape.ribbon;
        shape.ribbon = draft->ribbons + draft->count;
    }
    draft->usable |= mask_of(draft->count);
    draft->shapes[draft->count++] = shape;
}

/* At the usual positions; then stacked; then at a distance, with a leader. */
bool generate_around_point(shape_draft_t *draft, const surroundings_t *surroundings, point_t point);

/* Inside the area and near its centre; if that does not do, stacked, turned, or outside with a leader. */
bool generate_in_area(shape_draft_t *draft, const surroundings_t *surroundings, point_t point);

/* Beside the line, upright, and bent with it. */
bool generate_along_line(shape_draft_t *draft, const surroundings_t *surroundings, point_t point);
