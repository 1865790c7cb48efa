/* A map in parts: with --split, each rank reads some rows of a CSV file and writes their labels, and no rank
 * ever has the whole. Every function here is collective. */
#pragma once

#include "run/run.h"

/* Sets the empty instance's `in_parts`, unless the options or the file rule that out. Rank 0's `path` counts.
 */
bool parts_read(runtime_t *runtime, instance_t *instance, const char *path);

/* Makes an instance in parts, with its result, an ordinary one on rank 0, and tells the user that `need` is
 * why. Does nothing to any other. */
bool parts_join(runtime_t *runtime, instance_t *instance, result_t *result, const char *need);

/* States the problem and deals out the territories; or joins a map that is so crowded that it must be
 * thinned. */
bool parts_state_problem(run_t *run);

/* Reads the checkpoint, if there is one, into the territory. Sets `resumed` then. */
bool parts_resume(run_t *run, bool *resumed);

/* The labeling, or with `table` the placements. */
bool parts_write(runtime_t *runtime, const instance_t *instance, const result_t *result, const char *path,
                 bool table);
