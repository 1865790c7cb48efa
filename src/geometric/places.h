/* A label's places: its usual positions, and then places all round its dot, near and far, as on a spiral.
 * Only those are kept that are clear of all that is drawn, and one that covers a dot is first nudged off it.
 * Most labels of a sparse page never need them, so they are listed when they are first asked for. */
#pragma once

#include "geometric/board.h"

/* One of the label's usual positions, on one line or stacked, from 0 to places_usual_count; or for a listed
 * label one of its candidates. Returns false if it may not stand there. */
uint32_t places_usual_count(const board_t *board, const board_label_t *label);
bool places_usual(const board_t *board, const board_label_t *label, uint32_t number, label_shape_t *shape);

/* Does nothing if they are listed. Returns false if memory runs out. */
bool places_list(const board_t *board, board_label_t *label);

static inline bool places_are_none(const places_t *places) {
    return places->blocks && !places->count;
}

/* No more than its cost; infinite in the gaps that blocks leave. */
static inline float places_least_cost(const places_t *places, uint32_t place) {
    return places->blocks[place / BLOCK_PLACES].cost[place % BLOCK_PLACES];
}

label_shape_t places_shape(const board_t *board, const board_label_t *label, uint32_t place);

/* choices_cost of that shape, which is worked out once. */
double places_cost(const board_t *board, board_label_t *label, uint32_t place, const label_shape_t *shape);
