/* The search. For each spot it tries one move: to come a level sooner, or to take another position. The
 * labels in the way step aside or come later, those that then have a right to a place take it, and all of
 * that is kept if the sum over the levels is no less. So a position is chosen by what it does to every level.
 *
 * Only spots that could come one level sooner are asked for their rights, so a fill must follow. */
#pragma once

#include "base/control.h"
#include "zoom/zoom_index.h"

typedef enum {
    SWEEP_LIFT, /* only moves to an earlier level, and labels step aside to the first position that will do */
    SWEEP_WANDER, /* any move, and any position */
    SWEEP_TIDY    /* only moves to a free position that comes before the label's own */
} sweep_kind_t;

typedef struct {
    sweep_kind_t kind;
    const control_t *control;
    box_t room; /* beyond which no change may reach */
    uint64_t seed;
    int threads;
} sweep_t;

/* Lists the spots that a sweep visits, and returns how many they are. */
uint32_t sweep_list_spots(const zoom_index_t *zoom_index, uint32_t *spots);

/* Afterwards `spots` are those whose moves would have left the room. */
bool sweep_spots(zoom_index_t *zoom_index, uint32_t *spots, uint32_t *count, const sweep_t *sweep);
