/* The generators of areas and lines. Each drafts the figures of one subject, and may be called from several
 * threads. */
#pragma once

#include "candidates/figures.h"

typedef struct {
    uint32_t count;
    figure_t figures[MAX_POSITIONS];
    ribbon_t ribbons[MAX_POSITIONS]; /* each of the figure with its number, if that has one */
} figure_draft_t;

static inline void draft_add(figure_draft_t *draft, figure_t figure) {
    if (figure.ribbon) {
        draft->ribbons[draft->count] = *figure.ribbon;
        figure.ribbon = draft->ribbons + draft->count;
    }
    draft->figures[draft->count++] = figure;
}

/* Inside the area and near its centre; if that does not do, stacked, turned, or outside with a leader. */
bool draft_area(figure_draft_t *draft, const surroundings_t *surroundings, point_t point);

/* Beside the line, upright, and bent with it. */
bool draft_line(figure_draft_t *draft, const surroundings_t *surroundings, point_t point);
