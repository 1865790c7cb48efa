/* The features of TopoJSON. Each of its objects is a layer. */
#pragma once

#include <jansson.h>

#include "readers/loader.h"

/* Those of the layers that are chosen, as an array of GeoJSON's features; NULL on failure. */
json_t *topojson_features(loader_t *loader, json_t *root);
