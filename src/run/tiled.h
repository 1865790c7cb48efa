/* A run on a tiled map: see split/tiled_map.h. Every function here is collective. */
#pragma once

#include "run/run.h"

/* Cuts the map into tiles, and takes its labels from a start or a checkpoint. Leaves the result's `is_tiled`
 * false if one process would have too few tiles, or if stored labels show that the map must be read in a way
 * that cannot be tiled. */
bool run_open_tiled(run_t *run);

/* After the search: sees whether every label is free, and counts and tells of the requirements that are not
 * met. */
bool run_finish_tiled(run_t *run);

/* Required labels that are hidden, although they have an open position. */
int64_t run_count_unshown(const run_t *run);
