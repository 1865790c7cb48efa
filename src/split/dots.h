/* Dots that are drawn whatever becomes of their labels, on a tiled map. */
#pragma once

#include "split/tiled_map.h"

/* Collective. Closes the positions that would cover one. */
bool dots_keep_clear(tiled_map_t *map, const context_t *context);
