#include "readers/topojson_arcs.h"

#include <math.h>
#include <string.h>

#include "io/json_build.h"
#include "readers/geometries.h"

/* A geometry's member has lists within lists, to this depth, and in those its positions or its lists of arcs.
 */
typedef struct {
    const char *name;
    bool has_arcs;
    int depth;
} topojson_type_t;

static const topojson_type_t types[] = {{.name = "Point"},
                                        {.name = "MultiPoint", .depth = 1},
                                        {.name = "LineString", .has_arcs = true},
                                        {.name = "MultiLineString", .has_arcs = true, .depth = 1},
                                        {.name = "Polygon", .has_arcs = true, .depth = 1},
                                        {.name = "MultiPolygon", .has_arcs = true, .depth = 2}};

static bool read_pair(const json_t *pair, double xy[2]) {
    xy[0] = json_coordinate(json_array_get(pair, 0));
    xy[1] = json_coordinate(json_array_get(pair, 1));
    return isfinite(xy[0] + xy[1]);
}

bool arc_set_open(arc_set_t *arc_set, const json_t *root, const char *path, fault_t *fault) {
    const json_t *transform = json_object_get(root, "transform");
    *arc_set = (arc_set_t){
        .arcs = json_object_get(root, "arcs"), .is_quantised = json_is_object(transform), .scale = {1, 1}};
    if (!arc_set->is_quantised) return true;
    if (read_pair(json_object_get(transform, "scale"), arc_set->scale) &&
        read_pair(json_object_get(transform, "translate"), arc_set->translate))
        return true;
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s:1: the \"transform\" of TopoJSON needs two numbers each for \"scale\" and \"translate\"",
                path);
}

/* -1 is the first arc backwards, -2 the second, and so on. NULL if there is no such arc. */
static const json_t *arc_at(const arc_set_t *arc_set, const json_t *index) {
    if (!json_is_integer(index)) return NULL;
    json_int_t number = json_integer_value(index);
    return json_array_get(arc_set->arcs, (size_t)(number < 0 ? ~number : number));
}

size_t arc_set_stored_vertices(const arc_set_t *arc_set) {
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(arc_set->arcs); i++)
        count += json_array_size(json_array_get(arc_set->arcs, i));
    return count;
}

size_t arc_set_used_vertices(const arc_set_t *arc_set, const json_t *geometry) {
    if (json_is_object(geometry))
        return arc_set_used_vertices(arc_set, json_object_get(geometry, "arcs")) +
               arc_set_used_vertices(arc_set, json_object_get(geometry, "geometries"));
    size_t count = json_array_size(arc_at(arc_set, geometry));
    for (size_t i = 0; i < json_array_size(geometry); i++)
        count += arc_set_used_vertices(arc_set, json_array_get(geometry, i));
    return count;
}

static json_t *refuse(arc_set_t *arc_set, const char *flaw) {
    arc_set->flaw = flaw;
    return NULL;
}

static json_t *position_at(arc_set_t *arc_set, const double xy[2]) {
    double x = xy[0] * arc_set->scale[0] + arc_set->translate[0];
    double y = xy[1] * arc_set->scale[1] + arc_set->translate[1];
    return isfinite(x + y) ? json_pack("[ff]", x, y)
                           : refuse(arc_set, "has a position that is not two finite numbers");
}

static json_t *decode_arc(arc_set_t *arc_set, const json_t *arc) {
    if (!json_is_array(arc)) return refuse(arc_set, "refers to an arc that the file does not have");
    json_t *positions = json_array();
    double last[2] = {0, 0};
    for (size_t i = 0; positions && i < json_array_size(arc); i++) {
        double xy[2];
        read_pair(json_array_get(arc, i), xy);
        for (int axis = 0; arc_set->is_quantised && axis < 2; axis++) {
            xy[axis] += last[axis];
            last[axis] = xy[axis];
        }
        positions = json_list_with(positions, position_at(arc_set, xy));
    }
    return positions;
}

/* Each arc starts where the one before it ends. */
static json_t *join_arcs(arc_set_t *arc_set, const json_t *indexes) {
    json_t *line = json_array();
    for (size_t i = 0; line && i < json_array_size(indexes); i++) {
        const json_t *index = json_array_get(indexes, i);
        json_t *arc = decode_arc(arc_set, arc_at(arc_set, index));
        if (!arc) {
            json_decref(line);
            return NULL;
        }
        size_t count = json_array_size(arc);
        for (size_t step = json_array_size(line) ? 1 : 0; line && step < count; step++)
            line = json_list_with(line, json_incref(json_array_get(
                                            arc, json_integer_value(index) < 0 ? count - 1 - step : step)));
        json_decref(arc);
    }
    return line;
}

static json_t *decode_lists(arc_set_t *arc_set, const json_t *list, bool has_arcs, int depth) {
    if (!json_is_array(list)) return refuse(arc_set, "lacks a list of arcs or of coordinates");
    if (depth == 0 && has_arcs) return join_arcs(arc_set, list);
    if (depth == 0) {
        double xy[2];
        read_pair(list, xy);
        return json_array_size(list) ? position_at(arc_set, xy) : json_array();
    }
    json_t *decoded = json_array();
    for (size_t i = 0; decoded && i < json_array_size(list); i++)
        decoded =
            json_list_with(decoded, decode_lists(arc_set, json_array_get(list, i), has_arcs, depth - 1));
    return decoded;
}

static json_t *decode_collection(arc_set_t *arc_set, const json_t *members) {
    json_t *decoded = json_array();
    for (size_t i = 0; decoded && i < json_array_size(members); i++) {
        json_t *member = arc_set_geometry(arc_set, json_array_get(members, i));
        if (!json_is_null(member)) decoded = json_list_with(decoded, member);
    }
    return decoded ? json_pack("{ss so}", "type", "GeometryCollection", "geometries", decoded) : NULL;
}

json_t *arc_set_geometry(arc_set_t *arc_set, const json_t *geometry) {
    if (json_has_type(geometry, "GeometryCollection"))
        return decode_collection(arc_set, json_object_get(geometry, "geometries"));
    for (const topojson_type_t *type = types; type < types + sizeof types / sizeof *types; type++) {
        if (!json_has_type(geometry, type->name)) continue;
        const json_t *lists = json_object_get(geometry, type->has_arcs ? "arcs" : "coordinates");
        json_t *coordinates = decode_lists(arc_set, lists, type->has_arcs, type->depth);
        return json_geometry(type->name, coordinates);
    }
    return json_is_string(json_object_get(geometry, "type"))
               ? refuse(arc_set, "has a type that TopoJSON does not know")
               : json_null();
}
