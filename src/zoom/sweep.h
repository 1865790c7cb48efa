/* The search. For each spot it tries one move: to come a level sooner, or to take another position. The
 * labels in the way step aside or come later, those that then have a right to a place take it, and all of
 * that is kept if the sum over the levels is no less. So a position is chosen by what it does to every level.
 *
 * Only spots that could come one level sooner are asked for their rights, so zoom_index_fill must follow. */
#pragma once

#include "base/control.h"
#include "zoom/zoom_index.h"

typedef enum {
    SWEEP_LIFT, /* only moves to an earlier level, and labels step aside to the first position that will do */
    SWEEP_WANDER, /* any move, and any position */
    SWEEP_TIDY    /* only moves to a free position that comes before the label's own */
} sweep_kind_t;

bool zoom_index_sweep(zoom_index_t *zoom_index, sweep_kind_t kind, uint64_t seed, const control_t *control,
                      int threads);
