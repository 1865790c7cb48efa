/* Points from a GIS layer. Messages give a feature's number where they would give a line. */
#pragma once

#include "readers/input.h"
#include "readers/loader.h"

/* Fills the table, and the sites in the input's coordinates. */
bool load_layer(loader_t *loader, input_t *input);
