#include "readers/overpass.h"

#include "io/json_build.h"
#include "osm/osm_shapes.h"
#include "osm/osm_tags.h"

static bool has_position(const json_t *holder) {
    return json_object_get(holder, "lon") && json_object_get(holder, "lat");
}

static json_t *position_of(const json_t *holder) {
    return json_pack("[OO]", json_object_get(holder, "lon"), json_object_get(holder, "lat"));
}

/* Nodes beyond the query's box are null. */
static json_t *positions_of(const json_t *nodes) {
    json_t *positions = json_array();
    for (size_t i = 0; positions && i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        positions = json_list_with(positions, has_position(node) ? position_of(node) : json_null());
    }
    return positions;
}

static json_t *geometry_of_way(const json_t *nodes, const json_t *tags) {
    json_t *way = positions_of(nodes);
    json_t *geometry = way ? osm_way_geometry(way, tags) : NULL;
    json_decref(way);
    return geometry;
}

static json_t *ways_of(const json_t *members, bool inner) {
    json_t *ways = json_array();
    for (size_t i = 0; ways && i < json_array_size(members); i++) {
        const json_t *member = json_array_get(members, i);
        const char *role = json_string_value(json_object_get(member, "role"));
        if (role && osm_role_is_outline(role) && osm_role_is_inner(role) == inner)
            ways = json_list_with(ways, positions_of(json_object_get(member, "geometry")));
    }
    return ways;
}

static json_t *geometry_of_area(const json_t *members) {
    json_t *outer = ways_of(members, false);
    json_t *inner = ways_of(members, true);
    json_t *geometry = outer && inner ? osm_area_geometry(outer, inner) : NULL;
    json_decref(outer);
    json_decref(inner);
    return geometry;
}

static double middle_of(const json_t *bounds, const char *least, const char *most) {
    return json_number_value(json_object_get(bounds, least)) / 2 +
           json_number_value(json_object_get(bounds, most)) / 2;
}

/* What a way or a relation has depends on the query: `out center`, `out geom` or `out bb`. */
static json_t *geometry_of_element(const json_t *element) {
    const json_t *centre = json_object_get(element, "center"), *nodes = json_object_get(element, "geometry");
    const json_t *bounds = json_object_get(element, "bounds");
    if (has_position(centre)) return json_geometry("Point", position_of(centre));
    if (has_position(element)) return json_geometry("Point", position_of(element));
    const json_t *tags = json_object_get(element, "tags");
    if (json_array_size(nodes)) return geometry_of_way(nodes, tags);
    json_t *area =
        osm_relation_is_area(tags) ? geometry_of_area(json_object_get(element, "members")) : json_null();
    if (!json_is_null(area)) return area;
    if (!json_is_number(json_object_get(bounds, "minlon"))) return json_null();
    return json_geometry("Point", json_pack("[ff]", middle_of(bounds, "minlon", "maxlon"),
                                            middle_of(bounds, "minlat", "maxlat")));
}

static bool adopt_tags(json_t *element) {
    json_t *tags = json_object_get(element, "tags");
    return !tags || (osm_rename_id_tag(tags) && json_object_set(element, "properties", tags) == 0);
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
