/* Annealing in one window, at one temperature. A step draws a label and one of its shapes, and Metropolis's
 * rule decides whether it moves there. */
#pragma once

#include "base/control.h"
#include "geometric/window.h"

typedef struct {
    window_t *window;
    const float *noise; /* for place_search_t */
    double temperature;
    double mind;  /* how much costs count, beside a label's worth */
    double steps; /* for each label */
    rng_t rng;
    const control_t *control;
    bool failed; /* memory ran out */
} annealer_t;

/* Each returns false if memory runs out. */

/* Seeks to show more, and minds costs only a little. A hidden label may push out those in its way, and
 * its worth rises while it waits, so that in the end it can push out two. It stops when all are shown. */
bool anneal_to_show(annealer_t *annealer);

/* Seeks lower costs, and gives up no worth. A shown label may take another's place, if that finds a new one.
 */
bool anneal_to_polish(annealer_t *annealer);
