#include "osm/osm_shapes.h"

#include <math.h>

#include "base/memory.h"
#include "geometry/segment.h"
#include "io/json_build.h"
#include "osm/osm_rings.h"
#include "osm/osm_tags.h"

typedef struct {
    box_t hull;
    json_t *polygon; /* its ring, and then its holes */
} osm_shell_t;

/* Those with at least two nodes. */
static json_t *stretches_of(const json_t *way) {
    json_t *stretches = json_array();
    for (size_t first = 0, end = 0; stretches && first < json_array_size(way); first = end + 1) {
        for (end = first; json_is_array(json_array_get(way, end));) end++;
        if (end - first < 2) continue;
        json_t *line = json_array();
        for (size_t i = first; line && i < end; i++)
            line = json_list_with(line, json_incref(json_array_get(way, i)));
        stretches = json_list_with(stretches, line);
    }
    return stretches;
}

json_t *osm_way_geometry(const json_t *way, const json_t *tags) {
    json_t *lines = stretches_of(way);
    if (!lines) return NULL;
    if (json_array_size(lines) > 1) return json_geometry("MultiLineString", lines);
    json_t *line = json_array_get(lines, 0);
    if (osm_is_ring(line) && osm_way_is_area(tags)) return json_geometry("Polygon", lines);
    json_t *geometry = line ? json_geometry("LineString", json_incref(line)) : json_null();
    json_decref(lines);
    return geometry;
}

static box_t hull_of(const json_t *ring) {
    box_t hull = BOX_EMPTY;
    for (size_t i = 0; i < json_array_size(ring); i++) {
        vertex_t at = osm_vertex(ring, i);
        hull = box_union(hull, box_around(at.x, at.y));
    }
    return hull;
}

static bool encloses(const json_t *ring, vertex_t point) {
    bool inside = false;
    for (size_t i = 1; i < json_array_size(ring); i++) {
        vertex_t from = osm_vertex(ring, i - 1);
        vertex_t to = osm_vertex(ring, i);
        if ((from.y > point.y) == (to.y > point.y)) continue;
        inside ^= point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x);
    }
    return inside;
}

static double size_of(box_t box) {
    return (box.x1 - box.x0) * (box.y1 - box.y0);
}

/* A hole may touch its shell at a node, so the middle of a side is tried. The hulls alone mostly decide. */
static osm_shell_t *shell_around(osm_shell_t *shells, size_t count, const json_t *hole) {
    box_t hull = hull_of(hole);
    osm_shell_t *best = NULL;
    size_t candidates = 0;
    for (osm_shell_t *shell = shells; shell < shells + count; shell++) {
        if (!box_contains(shell->hull, hull)) continue;
        best = shell;
        candidates++;
    }
    if (candidates < 2) return best;
    vertex_t point = vertex_between(osm_vertex(hole, 0), osm_vertex(hole, 1), 0.5);
    best = NULL;
    for (osm_shell_t *shell = shells; shell < shells + count; shell++) {
        if (!box_contains(shell->hull, hull) || (best && size_of(best->hull) <= size_of(shell->hull)))
            continue;
        if (encloses(json_array_get(shell->polygon, 0), point)) best = shell;
    }
    return best;
}

static json_t *polygons_of(const json_t *outer_rings, const json_t *holes, pool_t *scratch) {
    size_t count = json_array_size(outer_rings);
    osm_shell_t *shells = POOL_ARRAY(scratch, osm_shell_t, count);
    json_t *polygons = shells ? json_array() : NULL;
    for (size_t i = 0; polygons && i < count; i++) {
        json_t *ring = json_array_get(outer_rings, i);
        shells[i] = (osm_shell_t){.hull = hull_of(ring), .polygon = json_pack("[O]", ring)};
        polygons = json_list_with(polygons, shells[i].polygon);
    }
    for (size_t i = 0; polygons && i < json_array_size(holes); i++) {
        json_t *hole = json_array_get(holes, i);
        osm_shell_t *shell = shell_around(shells, count, hole);
        if (!shell || json_array_append(shell->polygon, hole) == 0) continue;
        json_decref(polygons);
        polygons = NULL;
    }
    return polygons;
}

json_t *osm_area_geometry(const json_t *outer_ways, const json_t *inner_ways) {
    json_t *outer_rings = osm_join_rings(outer_ways);
    json_t *holes = osm_join_rings(inner_ways);
    json_t *geometry = NULL;
    pool_t scratch = {0};
    if (outer_rings && holes)
        geometry = json_array_size(outer_rings)
                       ? json_geometry("MultiPolygon", polygons_of(outer_rings, holes, &scratch))
                       : json_null();
    pool_release(&scratch);
    json_decref(outer_rings);
    json_decref(holes);
    return geometry;
}
