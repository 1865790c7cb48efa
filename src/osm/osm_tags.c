#include "osm/osm_tags.h"

#include <string.h>

/* A key that makes a line of a closed way: with just the listed values, or with all but those. */
typedef struct {
    const char *key;
    const char *only, *except;
} linear_key_t;

static const linear_key_t linear_keys[] = {
    {.key = "highway", .except = "services|rest_area|escape|elevator|platform"},
    {.key = "railway", .except = "station|turntable|roundhouse|platform"},
    {.key = "waterway", .except = "riverbank|dock|boatyard|dam"},
    {.key = "aerialway", .except = "station"},
    {.key = "barrier", .except = ""},
    {.key = "route", .except = ""},
    {.key = "junction", .only = "roundabout|circular"},
    {.key = "natural", .only = "coastline|cliff|ridge|arete|tree_row"},
    {.key = "man_made", .only = "cutline|embankment|pipeline|dyke"},
    {.key = "power", .only = "line|minor_line|cable"},
    {.key = "aeroway", .only = "taxiway"},
    {.key = "leisure", .only = "track|slipway"}};

/* With one of these, it is an area whatever else it is: a park with a fence around it is a park. */
static const char *const area_keys[] = {"building", "landuse",  "amenity", "leisure",
                                        "natural",  "place",    "tourism", "shop",
                                        "military", "boundary", "power",   "area:highway"};

static bool is_among(const char *value, const char *values) {
    for (size_t length = 0; *values; values += length + (values[length] == '|')) {
        length = strcspn(values, "|");
        if (strncmp(value, values, length) == 0 && !value[length]) return true;
    }
    return false;
}

/* The tag's value, or "no" if it has none. */
static const char *value_of(const json_t *tags, const char *key) {
    const char *value = json_string_value(json_object_get(tags, key));
    return value ? value : "no";
}

static bool has(const json_t *tags, const char *key) {
    return strcmp(value_of(tags, key), "no") != 0;
}

/* Whether a tag makes a line; with a `key`, whether that one does. */
static bool has_linear_tag(const json_t *tags, const char *key) {
    for (size_t i = 0; i < sizeof linear_keys / sizeof *linear_keys; i++) {
        const linear_key_t *linear = linear_keys + i;
        if (!has(tags, linear->key) || (key && strcmp(key, linear->key) != 0)) continue;
        const char *value = value_of(tags, linear->key);
        if (linear->only ? is_among(value, linear->only) : !is_among(value, linear->except)) return true;
    }
    return false;
}

bool osm_way_is_area(const json_t *tags) {
    if (json_object_get(tags, "area")) return has(tags, "area");
    for (size_t i = 0; i < sizeof area_keys / sizeof *area_keys; i++)
        if (has(tags, area_keys[i]) && !has_linear_tag(tags, area_keys[i])) return true;
    return !has_linear_tag(tags, NULL);
}

bool osm_relation_is_area(const json_t *tags) {
    return is_among(value_of(tags, "type"), "multipolygon|boundary");
}

bool osm_role_is_outline(const char *role) {
    return !*role || is_among(role, "outer|inner");
}

bool osm_role_is_inner(const char *role) {
    return strcmp(role, "inner") == 0;
}

bool osm_rename_id_tag(json_t *tags) {
    json_t *id = json_object_get(tags, "id");
    return !id || (json_object_set(tags, "tag_id", id) == 0 && json_object_del(tags, "id") == 0);
}
