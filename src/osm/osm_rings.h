/* Closed rings from a relation's ways, which come in any order and direction. Ways are as in osm_shapes.h. */
#pragma once

#include <jansson.h>

#include "geometry/box.h"

vertex_t osm_vertex(const json_t *way, size_t index);

/* Accepts NULL. */
bool osm_is_ring(const json_t *way);

/* An array of the rings that close; NULL without memory. */
json_t *osm_join_rings(const json_t *ways);
