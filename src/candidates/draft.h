/* The generators of areas and lines. Each drafts the shapes of one feature part, and may be called from
 * several threads. */
#pragma once

#include "candidates/surroundings.h"

typedef struct {
    uint32_t count;
    label_shape_t shapes[MAX_POSITIONS];
    ribbon_t ribbons[MAX_POSITIONS]; /* each of the shape with its number, if that has one */
} shape_draft_t;

static inline void draft_add(shape_draft_t *draft, label_shape_t shape) {
    if (shape.ribbon) {
        draft->ribbons[draft->count] = *shape.ribbon;
        shape.ribbon = draft->ribbons + draft->count;
    }
    draft->shapes[draft->count++] = shape;
}

/* Inside the area and near its centre; if that does not do, stacked, turned, or outside with a leader. */
bool draft_area(shape_draft_t *draft, const surroundings_t *surroundings, point_t point);

/* Beside the line, upright, and bent with it. */
bool draft_line(shape_draft_t *draft, const surroundings_t *surroundings, point_t point);
