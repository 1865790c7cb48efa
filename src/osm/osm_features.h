/* The wanted elements of a file of OpenStreetMap, as GeoJSON's features. After osm_sort. */
#pragma once

#include <jansson.h>

#include "osm/osm_data.h"

/* An object of the element's tags; NULL without memory. */
json_t *osm_tags_of(const osm_data_t *data, const osm_element_t *element);

/* WITH_POINTS, WITH_LINES or WITH_AREAS; or 0 for a relation that is no area, such as a bus route. */
unsigned osm_shape_of(const osm_data_t *data, const osm_element_t *element, const json_t *tags);

/* How many vertices its geometry has. */
size_t osm_vertices_of(const osm_data_t *data, const osm_element_t *element);

/* Its id is such as way/42. NULL without memory. */
json_t *osm_feature_of(const osm_data_t *data, const osm_element_t *element, json_t *tags);
