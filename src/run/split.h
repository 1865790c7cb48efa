/* The search of a run with --split. */
#pragma once

#include "run/run.h"

/* Collective. Leaves a choice in the result. Of a map in parts, it is settled, placed and verified. */
bool run_search_split(run_t *run);
