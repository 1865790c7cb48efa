/* A map in parts: with --split, each rank reads some rows of a CSV file and writes their labels, and no rank
 * ever has the whole. Every function here is collective. */
#pragma once

#include "run/run.h"

/* Sets the empty instance's `in_parts`, unless the options or the file rule that out. Rank 0's `path` counts.
 */
bool parts_read(runtime_t *runtime, instance_t *instance, const char *path);
