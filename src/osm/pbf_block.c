#include "osm/pbf_block.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "io/csv.h"
#include "osm/osm_tags.h"

/* The numbers of the fields. */
enum {
    BLOCK_TEXTS = 1,
    BLOCK_GROUP = 2,
    BLOCK_GRANULARITY = 17,
    BLOCK_LAT_OFFSET = 19,
    BLOCK_LON_OFFSET = 20,
    BLOCK_FIELDS
};
enum { GROUP_NODE = 1, GROUP_DENSE_NODES = 2, GROUP_WAY = 3, GROUP_RELATION = 4 };
enum { ELEMENT_ID = 1, ELEMENT_KEYS = 2, ELEMENT_VALUES = 3, ELEMENT_FIELDS = 11 };
enum { NODE_LAT = 8, NODE_LON = 9, DENSE_TAGS = 10 };
enum { WAY_NODES = 8, WAY_LATS = 9, WAY_LONS = 10 };
enum { RELATION_ROLES = 8, RELATION_MEMBERS = 9, RELATION_TYPES = 10 };

typedef struct {
    osm_data_t *data;
    bool *damaged;
    double granularity, lon_offset, lat_offset; /* in billionths of a degree */
    buffer_t texts;                             /* with a NUL after each */
    uint32_t *starts;                           /* of those; malloc'd */
    size_t text_count, text_room;
} pbf_block_t;

static bool read_texts(pbf_block_t *block, proto_bytes_t table) {
    for (proto_field_t field; proto_next_field(&table, &field);) {
        const char *text = (const char *)field.bytes.at;
        size_t size = proto_size(field.bytes);
        *block->damaged |= utf8_valid_prefix(text, size) < size;
        if (!array_reserve(&block->starts, &block->text_room, block->text_count + 1, sizeof *block->starts))
            return false;
        block->starts[block->text_count++] = (uint32_t)block->texts.size;
        buffer_add(&block->texts, text, size);
        buffer_add_char(&block->texts, '\0');
    }
    return !block->texts.failed;
}

static const char *text_at(const pbf_block_t *block, uint64_t index) {
    if (index < block->text_count) return block->texts.bytes + block->starts[index];
    *block->damaged = true;
    return "";
}

static osm_node_t node_nowhere(int64_t id) {
    return (osm_node_t){.id = id, .lon = OSM_NOWHERE, .lat = OSM_NOWHERE};
}

/* A place off the globe is how osmium writes one that it does not know. */
static osm_node_t node_at(const pbf_block_t *block, int64_t id, int64_t lon, int64_t lat) {
    double x = (block->lon_offset + block->granularity * (double)lon) / 100;
    double y = (block->lat_offset + block->granularity * (double)lat) / 100;
    if (fabs(x) > 180.0 * OSM_UNITS || fabs(y) > 90.0 * OSM_UNITS) return node_nowhere(id);
    return (osm_node_t){.id = id, .lon = (int32_t)lround(x), .lat = (int32_t)lround(y)};
}

static bool has_more(proto_bytes_t list) {
    return proto_size(list) && !*list.damaged;
}

static bool close_with_tags(const pbf_block_t *block, proto_field_t *fields) {
    while (has_more(fields[ELEMENT_KEYS].bytes)) {
        const char *key = text_at(block, proto_varint(&fields[ELEMENT_KEYS].bytes));
        const char *value = text_at(block, proto_varint(&fields[ELEMENT_VALUES].bytes));
        if (!osm_add_tag(block->data, key, value)) return false;
    }
    return osm_close(block->data);
}

static bool read_node(const pbf_block_t *block, proto_field_t *fields) {
    int64_t id = proto_signed(fields[ELEMENT_ID].value);
    osm_open(block->data, OSM_NODE,
             node_at(block, id, proto_signed(fields[NODE_LON].value), proto_signed(fields[NODE_LAT].value)));
    return close_with_tags(block, fields);
}

/* Keys and values come in turn, and a 0 ends those of a node. The list is empty if no node has any. */
static bool add_dense_tags(const pbf_block_t *block, proto_bytes_t *tags) {
    while (has_more(*tags)) {
        uint64_t key = proto_varint(tags);
        if (!key) break;
        const char *value = text_at(block, proto_varint(tags));
        if (!osm_add_tag(block->data, text_at(block, key), value)) return false;
    }
    return true;
}

static bool read_dense_nodes(const pbf_block_t *block, proto_field_t *fields) {
    int64_t id = 0;
    int64_t lon = 0;
    int64_t lat = 0;
    while (has_more(fields[ELEMENT_ID].bytes)) {
        proto_next_sum(&fields[ELEMENT_ID].bytes, &id);
        proto_next_sum(&fields[NODE_LON].bytes, &lon);
        proto_next_sum(&fields[NODE_LAT].bytes, &lat);
        osm_open(block->data, OSM_NODE, node_at(block, id, lon, lat));
        if (!add_dense_tags(block, &fields[DENSE_TAGS].bytes) || !osm_close(block->data)) return false;
    }
    return true;
}

static bool read_way(const pbf_block_t *block, proto_field_t *fields) {
    osm_open(block->data, OSM_WAY, node_nowhere((int64_t)fields[ELEMENT_ID].value));
    bool has_places = has_more(fields[WAY_LONS].bytes);
    int64_t id = 0;
    int64_t lon = 0;
    int64_t lat = 0;
    while (has_more(fields[WAY_NODES].bytes)) {
        proto_next_sum(&fields[WAY_NODES].bytes, &id);
        if (has_places) {
            proto_next_sum(&fields[WAY_LONS].bytes, &lon);
            proto_next_sum(&fields[WAY_LATS].bytes, &lat);
        }
        if (!osm_add_stop(block->data, has_places ? node_at(block, id, lon, lat) : node_nowhere(id)))
            return false;
    }
    return close_with_tags(block, fields);
}

static bool read_relation(const pbf_block_t *block, proto_field_t *fields) {
    osm_open(block->data, OSM_RELATION, node_nowhere((int64_t)fields[ELEMENT_ID].value));
    int64_t id = 0;
    while (has_more(fields[RELATION_MEMBERS].bytes)) {
        proto_next_sum(&fields[RELATION_MEMBERS].bytes, &id);
        const char *role = text_at(block, proto_varint(&fields[RELATION_ROLES].bytes));
        bool is_way = proto_varint(&fields[RELATION_TYPES].bytes) == OSM_WAY;
        if (is_way && osm_role_is_outline(role) && !osm_add_member(block->data, id, osm_role_is_inner(role)))
            return false;
    }
    return close_with_tags(block, fields);
}

static bool read_group(const pbf_block_t *block, proto_bytes_t group) {
    bool ok = true;
    for (proto_field_t element; ok && proto_next_field(&group, &element);) {
        proto_field_t fields[ELEMENT_FIELDS];
        proto_spread(element.bytes, fields, ELEMENT_FIELDS);
        if (element.number == GROUP_NODE) ok = read_node(block, fields);
        if (element.number == GROUP_DENSE_NODES) ok = read_dense_nodes(block, fields);
        if (element.number == GROUP_WAY) ok = read_way(block, fields);
        if (element.number == GROUP_RELATION) ok = read_relation(block, fields);
    }
    return ok;
}

bool pbf_block_read(osm_data_t *data, proto_bytes_t bytes) {
    proto_field_t fields[BLOCK_FIELDS];
    proto_spread(bytes, fields, BLOCK_FIELDS);
    uint64_t granularity = fields[BLOCK_GRANULARITY].value;
    pbf_block_t block = {.data = data,
                         .damaged = bytes.damaged,
                         .granularity = granularity ? (double)granularity : 100,
                         .lon_offset = (double)(int64_t)fields[BLOCK_LON_OFFSET].value,
                         .lat_offset = (double)(int64_t)fields[BLOCK_LAT_OFFSET].value};
    bool ok = read_texts(&block, fields[BLOCK_TEXTS].bytes);
    for (proto_field_t field; ok && proto_next_field(&bytes, &field);)
        if (field.number == BLOCK_GROUP) ok = read_group(&block, field.bytes);
    buffer_free(&block.texts);
    free(block.starts);
    return ok;
}
