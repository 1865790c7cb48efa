#include "osm/osm_features.h"

#include <stdio.h>
#include <string.h>

#include "io/json_build.h"
#include "modules/gis.h"
#include "osm/osm_shapes.h"
#include "osm/osm_tags.h"

json_t *osm_tags_of(const osm_data_t *data, const osm_element_t *element) {
    json_t *tags = json_object();
    bool ok = tags != NULL;
    for (const char *key = data->tags.bytes + element->first_tag;
         ok && key < data->tags.bytes + element->end_tag;) {
        const char *value = key + strlen(key) + 1;
        ok = json_object_set_new(tags, key, json_string(value)) == 0;
        key = value + strlen(value) + 1;
    }
    if (ok && osm_rename_id_tag(tags)) return tags;
    json_decref(tags);
    return NULL;
}

/* A way or a relation has a place only if Overpass gave its centre. */
static bool is_point(const osm_element_t *element) {
    return element->type == OSM_NODE || element->node.lon != OSM_NOWHERE;
}

unsigned osm_shape_of(const osm_data_t *data, const osm_element_t *element, const json_t *tags) {
    if (is_point(element)) return WITH_POINTS;
    if (element->type == OSM_RELATION) return osm_relation_is_area(tags) ? WITH_AREAS : 0;
    bool is_closed = element->end - element->first > 3 &&
                     data->stops[element->first].id == data->stops[element->end - 1].id;
    return is_closed && osm_way_is_area(tags) ? WITH_AREAS : WITH_LINES;
}

size_t osm_vertices_of(const osm_data_t *data, const osm_element_t *element) {
    if (is_point(element)) return 1;
    if (element->type == OSM_WAY) return element->end - element->first;
    size_t count = 0;
    for (size_t i = element->first; i < element->end; i++) {
        osm_way_t way = osm_resolve(data, data->members[i]);
        count += way.end - way.first;
    }
    return count;
}

static json_t *position_of(osm_node_t node) {
    if (node.lon == OSM_NOWHERE) return json_null();
    return json_pack("[ff]", (double)node.lon / OSM_UNITS, (double)node.lat / OSM_UNITS);
}

static json_t *positions_of(const osm_data_t *data, size_t first, size_t end) {
    json_t *positions = json_array();
    for (size_t i = first; positions && i < end; i++)
        positions = json_list_with(positions, position_of(osm_locate(data, data->stops[i])));
    return positions;
}

static json_t *ways_of(const osm_data_t *data, const osm_element_t *relation, bool inner) {
    json_t *ways = json_array();
    for (size_t i = relation->first; ways && i < relation->end; i++) {
        if (data->members[i].is_inner != inner) continue;
        osm_way_t way = osm_resolve(data, data->members[i]);
        ways = json_list_with(ways, positions_of(data, way.first, way.end));
    }
    return ways;
}

static json_t *geometry_of_relation(const osm_data_t *data, const osm_element_t *relation) {
    json_t *outer = ways_of(data, relation, false);
    json_t *inner = ways_of(data, relation, true);
    json_t *geometry = outer && inner ? osm_area_geometry(outer, inner) : NULL;
    json_decref(outer);
    json_decref(inner);
    return geometry;
}

static json_t *geometry_of(const osm_data_t *data, const osm_element_t *element, const json_t *tags) {
    if (is_point(element))
        return element->node.lon == OSM_NOWHERE ? json_null()
                                                : json_geometry("Point", position_of(element->node));
    if (element->type == OSM_RELATION) return geometry_of_relation(data, element);
    json_t *way = positions_of(data, element->first, element->end);
    json_t *geometry = way ? osm_way_geometry(way, tags) : NULL;
    json_decref(way);
    return geometry;
}

json_t *osm_feature_of(const osm_data_t *data, const osm_element_t *element, json_t *tags) {
    static const char *const types[] = {[OSM_NODE] = "node", [OSM_WAY] = "way", [OSM_RELATION] = "relation"};
    char id[40];
    snprintf(id, sizeof id, "%s/%lld", types[element->type], (long long)element->node.id);
    json_t *geometry = geometry_of(data, element, tags);
    return geometry ? json_pack("{so ss sO}", "geometry", geometry, "id", id, "properties", tags) : NULL;
}
