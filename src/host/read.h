/* From a file to an instance. */
#pragma once

#include "run/instance.h"

/* Reads the CSV, GIS or .dat file at the instance's path, on this rank alone. */
bool instance_read(instance_t *instance, const options_t *options, const context_t *context);

/* Reads the instance's file anew and in silence, with other options; `as_layer` makes a scene of one layer
 * from it. Returns false, and leaves the instance as it is, if that cannot be done. No result of it may be
 * left. */
bool instance_read_again(instance_t *instance, const options_t *options, bool as_layer,
                         const context_t *context);
