/* A file of OpenStreetMap as the three layers points, lines and areas. */
#pragma once

#include <jansson.h>

#include "readers/input.h"
#include "readers/loader.h"

/* The elements of the chosen layers that have the labels' tag, or for a backdrop any tag, as an array of
 * GeoJSON's features; NULL on failure. */
json_t *osm_layers_features(loader_t *loader, const input_t *input);
