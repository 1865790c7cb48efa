/* The search of a tiled web map. Its points are dealt to the ranks of their tiles, and their labels go home.
 */
#pragma once

#include "mosaic/levels_search.h"
#include "split/tiled_map.h"

/* Collective. Gives the map's home its choice and its levels. */
bool tiled_levels_search(const tiled_map_t *map, levels_search_t *search, const context_t *context);
