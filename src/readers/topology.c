#include "readers/topology.h"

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
} topology_type_t;

static const topology_type_t types[] = {{.name = "Point"},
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

bool topology_open(topology_t *topology, const json_t *root, const char *path, fault_t *fault) {
    const json_t *transform = json_object_get(root, "transform");
    *topology = (topology_t){
        .arcs = json_object_get(root, "arcs"), .is_quantised = json_is_object(transform), .scale = {1, 1}};
    if (!topology->is_quantised) return true;
    if (read_pair(json_object_get(transform, "scale"), topology->scale) &&
        read_pair(json_object_get(transform, "translate"), topology->translate))
        return true;
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s:1: the \"transform\" of TopoJSON needs two numbers each for \"scale\" and \"translate\"",
                path);
}

/* -1 is the first arc backwards, -2 the second, and so on. NULL if there is no such arc. */
static const json_t *arc_at(const topology_t *topology, const json_t *index) {
    if (!json_is_integer(index)) return NULL;
    json_int_t number = json_integer_value(index);
    return json_array_get(topology->arcs, (size_t)(number < 0 ? ~number : number));
}

size_t topology_stored_vertices(const topology_t *topology) {
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(topology->arcs); i++)
        count += json_array_size(json_array_get(topology->arcs, i));
    return count;
}

size_t topology_used_vertices(const topology_t *topology, const json_t *geometry) {
    if (json_is_object(geometry))
        return topology_used_vertices(topology, json_object_get(geometry, "arcs")) +
               topology_used_vertices(topology, json_object_get(geometry, "geometries"));
    size_t count = json_array_size(arc_at(topology, geometry));
    for (size_t i = 0; i < json_array_size(geometry); i++)
        count += topology_used_vertices(topology, json_array_get(geometry, i));
    return count;
}

static json_t *refuse(topology_t *topology, const char *flaw) {
    topology->flaw = flaw;
    return NULL;
}

static json_t *position_at(topology_t *topology, const double xy[2]) {
    double x = xy[0] * topology->scale[0] + topology->translate[0];
    double y = xy[1] * topology->scale[1] + topology->translate[1];
    return isfinite(x + y) ? json_pack("[ff]", x, y)
                           : refuse(topology, "has a position that is not two finite numbers");
}

static json_t *decode_arc(topology_t *topology, const json_t *arc) {
    if (!json_is_array(arc)) return refuse(topology, "refers to an arc that the file does not have");
    json_t *positions = json_array();
    double last[2] = {0, 0};
    for (size_t i = 0; positions && i < json_array_size(arc); i++) {
        double xy[2];
        read_pair(json_array_get(arc, i), xy);
        for (int axis = 0; topology->is_quantised && axis < 2; axis++) {
            xy[axis] += last[axis];
            last[axis] = xy[axis];
        }
        positions = json_list_with(positions, position_at(topology, xy));
    }
    return positions;
}

/* Each arc starts where the one before it ends. */
static json_t *join_arcs(topology_t *topology, const json_t *indexes) {
    json_t *line = json_array();
    for (size_t i = 0; line && i < json_array_size(indexes); i++) {
        const json_t *index = json_array_get(indexes, i);
        json_t *arc = decode_arc(topology, arc_at(topology, index));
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

static json_t *decode_lists(topology_t *topology, const json_t *list, bool has_arcs, int depth) {
    if (!json_is_array(list)) return refuse(topology, "lacks a list of arcs or of coordinates");
    if (depth == 0 && has_arcs) return join_arcs(topology, list);
    if (depth == 0) {
        double xy[2];
        read_pair(list, xy);
        return json_array_size(list) ? position_at(topology, xy) : json_array();
    }
    json_t *decoded = json_array();
    for (size_t i = 0; decoded && i < json_array_size(list); i++)
        decoded =
            json_list_with(decoded, decode_lists(topology, json_array_get(list, i), has_arcs, depth - 1));
    return decoded;
}

static json_t *decode_collection(topology_t *topology, const json_t *members) {
    json_t *decoded = json_array();
    for (size_t i = 0; decoded && i < json_array_size(members); i++) {
        json_t *member = topology_geometry(topology, json_array_get(members, i));
        if (!json_is_null(member)) decoded = json_list_with(decoded, member);
    }
    return decoded ? json_pack("{ss so}", "type", "GeometryCollection", "geometries", decoded) : NULL;
}

json_t *topology_geometry(topology_t *topology, const json_t *geometry) {
    if (json_has_type(geometry, "GeometryCollection"))
        return decode_collection(topology, json_object_get(geometry, "geometries"));
    for (const topology_type_t *type = types; type < types + sizeof types / sizeof *types; type++) {
        if (!json_has_type(geometry, type->name)) continue;
        const json_t *lists = json_object_get(geometry, type->has_arcs ? "arcs" : "coordinates");
        json_t *coordinates = decode_lists(topology, lists, type->has_arcs, type->depth);
        return json_geometry(type->name, coordinates);
    }
    return json_is_string(json_object_get(geometry, "type"))
               ? refuse(topology, "has a type that TopoJSON does not know")
               : json_null();
}
