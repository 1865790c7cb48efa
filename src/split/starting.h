/* Starting a tiled map from labels that it had before: what derived/held.h does for a whole one. Every
 * function here is collective. */
#pragma once

#include "split/tiled_map.h"

/* Gives the homes the labels of their scenes' earlier placements. Some may overlap. */
bool starting_recall(tiled_map_t *map, const context_t *context);

/* Makes the homes' choice obey the objective's rule, and counts the labels that this changes. Labels that an
 * edit has changed give way to those that it has not. */
bool starting_repair(tiled_map_t *map, int64_t *changed, const context_t *context);

/* After those two: marks the labels that no edit is near as held. */
bool starting_hold(tiled_map_t *map, const context_t *context);
