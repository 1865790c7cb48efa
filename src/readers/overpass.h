/* The answers of OpenStreetMap's Overpass API. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* Gives each element the `geometry` and `properties` of a GeoJSON feature. False without memory. */
bool overpass_make_features(json_t *elements);
