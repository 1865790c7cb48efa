/* Which outer ring each hole of a multipolygon lies in. */
#pragma once

#include <jansson.h>

/* An array with a polygon for each outer ring: that ring, and then its holes. NULL without memory. */
json_t *osm_polygons(const json_t *outer_rings, const json_t *holes);
