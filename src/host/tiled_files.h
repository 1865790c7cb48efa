/* The files of a tiled map. They are those that the whole map would have. Every function here is collective
 * among the map's ranks. run/host.h declares those for a start and a checkpoint. */
#pragma once

#include "run/run.h"

/* Gives the result its fingerprint, unless it has one. */
bool tiled_find_fingerprint(result_t *result, fault_t *fault);

bool tiled_write_labeling(result_t *result, const char *path, fault_t *fault);
bool tiled_write_table(const result_t *result, const instance_t *instance, const char *path,
                       const context_t *context);
