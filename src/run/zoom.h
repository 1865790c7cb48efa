/* The search of a web map, as a step of a run. */
#pragma once

#include "run/run.h"

/* Rank 0 only. Gives the result its choice and its placed labels. */
bool run_search_levels(run_t *run);

/* Collective, for a tiled map. Gives the result its choice and its levels, verified. */
bool run_search_tiled_levels(run_t *run);
