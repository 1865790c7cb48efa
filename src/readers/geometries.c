#include "readers/geometries.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/real.h"

/* The codes of WKB. Each of the first three has a multiple kind, three further on. */
enum { WKB_POINT = 1, WKB_LINE, WKB_POLYGON, WKB_MULTIPLE = 3, WKB_COLLECTION = 7 };

typedef struct {
    char *bytes;
    size_t size, room, vertices;
    bool failed, malformed;
} wkb_t;

void geometries_free(geometries_t *geometries) {
    free(geometries->items);
    pool_release(&geometries->pool);
    *geometries = (geometries_t){0};
}

bool geometries_add(geometries_t *geometries, size_t feature, const char *bytes, size_t size) {
    if (size) {
        char *copy = POOL_ROOM(&geometries->pool, char, size);
        if (!copy) return false;
        bytes = memcpy(copy, bytes, size);
    }
    if (!array_reserve(&geometries->items, &geometries->room, geometries->count + 1,
                       sizeof *geometries->items))
        return false;
    geometries->items[geometries->count++] = (gis_geometry_t){feature, bytes, size};
    return true;
}

bool json_has_type(const json_t *object, const char *type) {
    const char *own = json_string_value(json_object_get(object, "type"));
    return own && strcmp(own, type) == 0;
}

double json_coordinate(const json_t *value) {
    double number = json_number_value(value);
    bool parsed =
        json_is_string(value) && real_parse(json_string_value(value), json_string_length(value), &number);
    return parsed || json_is_number(value) ? number : NAN;
}

static void put(wkb_t *wkb, const void *bytes, size_t size) {
    wkb->failed |= !array_reserve(&wkb->bytes, &wkb->room, wkb->size + size, 1);
    if (wkb->failed) return;
    memcpy(wkb->bytes + wkb->size, bytes, size);
    wkb->size += size;
}

static void put_header(wkb_t *wkb, uint32_t type) {
    put(wkb, &(uint8_t){__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__}, 1);
    put(wkb, &type, sizeof type);
}

static void put_count(wkb_t *wkb, const json_t *list) {
    wkb->malformed |= !json_is_array(list);
    put(wkb, &(uint32_t){(uint32_t)json_array_size(list)}, sizeof(uint32_t));
}

/* A line is a list of points, and a polygon a list of lines. */
static void put_coordinates(wkb_t *wkb, uint32_t type, const json_t *list) {
    if (type == WKB_POINT) {
        const double xy[] = {json_coordinate(json_array_get(list, 0)),
                             json_coordinate(json_array_get(list, 1))};
        wkb->malformed |= !isfinite(xy[0] + xy[1]);
        wkb->vertices++;
        put(wkb, xy, sizeof xy);
        return;
    }
    put_count(wkb, list);
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (type > WKB_MULTIPLE) put_header(wkb, type - WKB_MULTIPLE);
        put_coordinates(wkb, type > WKB_MULTIPLE ? type - WKB_MULTIPLE : type - 1, json_array_get(list, i));
    }
}

static void put_geometry(wkb_t *wkb, const json_t *geometry) {
    static const char *const names[] = {
        "",           "Point",           "LineString",   "Polygon",
        "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"};
    const char *name = json_string_value(json_object_get(geometry, "type"));
    uint32_t type = name ? WKB_COLLECTION : 0;
    while (type && strcmp(name, names[type]) != 0) type--;
    wkb->malformed |= !type;
    if (!type) return;
    put_header(wkb, type);
    if (type != WKB_COLLECTION) {
        put_coordinates(wkb, type, json_object_get(geometry, "coordinates"));
        return;
    }
    const json_t *parts = json_object_get(geometry, "geometries");
    put_count(wkb, parts);
    for (size_t i = 0; i < json_array_size(parts); i++) put_geometry(wkb, json_array_get(parts, i));
}

bool geometries_add_json(geometries_t *geometries, size_t feature, const json_t *geometry) {
    wkb_t wkb = {0};
    put_geometry(&wkb, geometry);
    bool ok = !wkb.failed &&
              (wkb.malformed || !wkb.vertices || geometries_add(geometries, feature, wkb.bytes, wkb.size));
    free(wkb.bytes);
    return ok;
}
