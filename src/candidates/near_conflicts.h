/* The conflict graph of a tile, whose points lie along a curve and fit in the cache. */
#pragma once

#include "candidates/pairing.h"

/* For an opened graph that is narrow, on one thread. It gets the links that conflicts_build would give it, or
 * is left unlisted if they may be more than `most_links`. */
bool near_conflicts_link(graph_t *graph, const pairing_t *pairing, uint64_t most_links, fault_t *fault);
