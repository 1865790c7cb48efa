/* Annealing in one window, at one temperature. */
#pragma once

#include "base/control.h"
#include "geometric/window.h"

typedef struct {
    double temperature;
    bool polishes;  /* it seeks lower costs, and gives up no label; else it seeks to show more */
    uint32_t steps; /* for each label */
} anneal_stage_t;

/* A step draws a label and one of its shapes. A shown label moves there if the place is free. A hidden one
 * may also push out those in its way. Either is decided by Metropolis's rule. */
void window_anneal(window_t *window, anneal_stage_t stage, rng_t rng, const control_t *control);
