/* Turns what users ask of a map into what a search understands: weights for ranks, and narrowed positions for
 * labels that an edit leaves alone. */
#pragma once

#include "derived/thinning.h"

/* The problem's own arrays, while others stand in for them. Starts as {0}. */
typedef struct {
    bool active;
    mask_t *usable;
    uint32_t *weight;
    pool_t pool;
} steering_t;

/* The labeling that the map's earlier placements give, as far as it is still valid. */
bool map_earlier_choice(const linking_t *linking, position_t *choice);

/* With `earlier`, which map_earlier_choice made, only labels near an edit can move. steering_end follows,
 * even after a failure. */
bool steering_begin(steering_t *steering, const linking_t *linking, const position_t *earlier);
void steering_end(steering_t *steering, problem_t *problem);
