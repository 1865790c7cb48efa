#include "readers/overpass.h"

static bool has_position(const json_t *holder) {
    return json_object_get(holder, "lon") && json_object_get(holder, "lat");
}

static json_t *position_of(const json_t *holder) {
    return json_pack("[OO]", json_object_get(holder, "lon"), json_object_get(holder, "lat"));
}

static json_t *geometry_of(const char *type, json_t *coordinates) {
    return json_pack("{ss so}", "type", type, "coordinates", coordinates);
}

/* Nodes beyond the query's box are null. Returns the length of the longest stretch without any. */
static size_t find_stretch(const json_t *nodes, size_t *first) {
    size_t longest = 0, length = 0;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        length = has_position(json_array_get(nodes, i)) ? length + 1 : 0;
        if (length <= longest) continue;
        longest = length;
        *first = i + 1 - length;
    }
    return longest;
}

/* A closed way is taken for an area. */
static json_t *geometry_of_way(const json_t *nodes) {
    size_t first = 0, count = find_stretch(nodes, &first);
    json_t *line = json_array();
    for (size_t i = first; i < first + count; i++) {
        if (json_array_append_new(line, position_of(json_array_get(nodes, i))) == 0) continue;
        json_decref(line);
        return NULL;
    }
    bool closed = count > 3 && json_equal(json_array_get(line, 0), json_array_get(line, count - 1));
    return closed ? geometry_of("Polygon", json_pack("[o]", line)) : geometry_of("LineString", line);
}

static double middle_of(const json_t *bounds, const char *least, const char *most) {
    return json_number_value(json_object_get(bounds, least)) / 2 +
           json_number_value(json_object_get(bounds, most)) / 2;
}

/* What a way or a relation has depends on the query: `out center`, `out geom` or `out bb`. */
static json_t *geometry_of_element(const json_t *element) {
    const json_t *centre = json_object_get(element, "center"), *nodes = json_object_get(element, "geometry");
    const json_t *bounds = json_object_get(element, "bounds");
    if (has_position(centre)) return geometry_of("Point", position_of(centre));
    if (has_position(element)) return geometry_of("Point", position_of(element));
    if (json_array_size(nodes)) return geometry_of_way(nodes);
    if (!json_is_number(json_object_get(bounds, "minlon"))) return json_null();
    return geometry_of("Point", json_pack("[ff]", middle_of(bounds, "minlon", "maxlon"),
                                          middle_of(bounds, "minlat", "maxlat")));
}

/* A tag called id would stand in for the elements' own ids. */
static bool adopt_tags(json_t *element) {
    json_t *tags = json_object_get(element, "tags"), *id = json_object_get(tags, "id");
    if (id && json_object_set(tags, "tag_id", id) != 0) return false;
    json_object_del(tags, "id");
    return !tags || json_object_set(element, "properties", tags) == 0;
}

bool overpass_make_features(json_t *elements) {
    for (size_t i = 0; i < json_array_size(elements); i++) {
        json_t *element = json_array_get(elements, i);
        if (!json_is_object(element)) continue;
        if (json_object_set_new(element, "geometry", geometry_of_element(element)) != 0) return false;
        if (!adopt_tags(element)) return false;
    }
    return true;
}
