/* The search of a tiled map, or of another problem with --split. */
#pragma once

#include "run/run.h"

/* Collective. Leaves a choice in the result. That of a tiled map is settled and verified. */
bool run_search_split(run_t *run);
