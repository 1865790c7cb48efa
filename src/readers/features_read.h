/* Reading the features of a layer, from JSON or through GDAL. */
#pragma once

#include "readers/features.h"
#include "readers/input.h"

/* Starts the scene's table anew. */
bool features_read(features_t *features, input_t *input);

/* The attributes of a layer, without a look at its geometries. */
bool load_attributes(table_t *table, input_t *input, bool *has_geometry, fault_t *fault);
