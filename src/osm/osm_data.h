/* What a file of OpenStreetMap holds: the places of all nodes, the nodes of all ways, and the elements that
 * are wanted. */
#pragma once

#include <stdint.h>

#include "base/fault.h"
#include "io/buffer.h"

#define OSM_NOWHERE INT32_MIN
enum { OSM_UNITS = 10000000 }; /* in a degree */

typedef enum { OSM_NODE, OSM_WAY, OSM_RELATION } osm_type_t;

typedef struct {
    int64_t id;
    int32_t lon, lat; /* OSM_NOWHERE if they are not given here */
} osm_node_t;

/* A way, or a relation's reference to one. That has stops of its own only if the file spells them out. */
typedef struct {
    int64_t id;
    size_t first, end; /* in `stops` */
    bool is_inner;     /* as a member */
} osm_way_t;

typedef struct {
    osm_type_t type;
    osm_node_t node;           /* its id, and its place or centre */
    size_t first, end;         /* a way's in `stops`, or a relation's in `members` */
    size_t first_tag, end_tag; /* in `tags` */
} osm_element_t;

/* Starts with the first four, and 0 for the rest. */
typedef struct {
    const char *path;
    fault_t *fault;
    const char *key;  /* that a wanted element has; NULL for any */
    size_t most_text; /* bytes of tags */

    osm_node_t *nodes, *stops;
    osm_way_t *ways, *members;
    osm_element_t *elements;
    size_t node_count, stop_count, way_count, member_count, element_count;
    size_t node_room, stop_room, way_room, member_room, element_room;
    buffer_t tags;   /* keys and values in turn, with a NUL after each */
    size_t tag_text; /* bytes of all tags so far, kept or not */
    size_t unwanted; /* elements that have tags, but not the key */
    osm_element_t open;
    bool open_is_wanted;
} osm_data_t;

void osm_free(osm_data_t *data);

/* Building: open an element; add its tags, and its stops or members, each member before its own stops; and
 * close it. */
void osm_open(osm_data_t *data, osm_type_t type, osm_node_t node);
bool osm_add_tag(osm_data_t *data, const char *key, const char *value);
bool osm_add_stop(osm_data_t *data, osm_node_t stop);
bool osm_add_member(osm_data_t *data, int64_t way, bool is_inner);
bool osm_close(osm_data_t *data);

/* After building, and before the two below. */
void osm_sort(osm_data_t *data);

/* A stop with its place, or still nowhere if the file lacks its node. */
osm_node_t osm_locate(const osm_data_t *data, osm_node_t stop);

/* A member with its stops, or with none if the file lacks its way. */
osm_way_t osm_resolve(const osm_data_t *data, osm_way_t member);
