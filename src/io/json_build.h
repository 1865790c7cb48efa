/* Building GeoJSON in memory. Each function takes over its arguments, of which any may be NULL, and returns
 * NULL on failure. */
#pragma once

#include <jansson.h>

/* The list, with the item at its end. */
static inline json_t *json_list_with(json_t *list, json_t *item) {
    if (json_array_append_new(list, item) == 0) return list;
    json_decref(list);
    return NULL;
}

static inline json_t *json_geometry(const char *type, json_t *coordinates) {
    return coordinates ? json_pack("{ss so}", "type", type, "coordinates", coordinates) : NULL;
}
