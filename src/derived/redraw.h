/* The figures of one round of a refinement. A shown label's own is its first. */
#pragma once

#include "candidates/figures.h"
#include "candidates/label_index.h"

typedef struct {
    const surroundings_t *surroundings;
    const label_index_t *labels; /* as they stand */
    const bool *held;            /* per point */
    const boxtree_t *wanted;     /* around the sites of the hidden labels */
    uint32_t round;
    bool all_move;              /* else only those labels do that are near a hidden one */
    const candidates_t *stated; /* the problem's own */
} redraw_t;

/* A figures_fn for a redraw_t. */
uint32_t redraw_figures(const void *user, point_t point, figure_t *figures, mask_t *usable);

/* The nearest figure to which the shown label can slide, as the others stand in `placed`; or its own. The
 * index must hold each label with all the room that it can slide in. */
figure_t redraw_nearer(const redraw_t *redraw, const figure_t *placed, point_t point);
