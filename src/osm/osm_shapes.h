/* The geometries of ways and relations, as GeoJSON has them. A way is an array of positions, with null for a
 * node that the file lacks. Each function returns JSON's null if there is no shape, and NULL without memory.
 */
#pragma once

#include <jansson.h>

/* A way with gaps is the lines between them. */
json_t *osm_way_geometry(const json_t *way, const json_t *tags);

/* Joins the ways into rings, end to end, and gives each hole to the smallest shell around it. A ring that
 * does not close is left out. */
json_t *osm_area_geometry(const json_t *outer_ways, const json_t *inner_ways);
