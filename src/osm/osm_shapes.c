#include "osm/osm_shapes.h"

#include "io/json_build.h"
#include "osm/osm_holes.h"
#include "osm/osm_rings.h"
#include "osm/osm_tags.h"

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

json_t *osm_area_geometry(const json_t *outer_ways, const json_t *inner_ways) {
    json_t *outer_rings = osm_join_rings(outer_ways);
    json_t *holes = osm_join_rings(inner_ways);
    json_t *geometry = NULL;
    if (outer_rings && holes)
        geometry = json_array_size(outer_rings)
                       ? json_geometry("MultiPolygon", osm_polygons(outer_rings, holes))
                       : json_null();
    json_decref(outer_rings);
    json_decref(holes);
    return geometry;
}
