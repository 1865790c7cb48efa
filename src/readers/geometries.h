/* The lines and areas of a layer, kept as they were read until the page is known. */
#pragma once

#include <jansson.h>

#include "base/memory.h"
#include "modules/gis.h"

/* Starts as {0}. */
typedef struct {
    gis_geometry_t *items; /* malloc'd; their features rise */
    size_t count, room;
    pool_t pool;
} geometries_t;

void geometries_free(geometries_t *geometries);

/* WKB is copied. WKT, whose size is 0, must outlive the list. */
bool geometries_add(geometries_t *geometries, size_t feature, const char *bytes, size_t size);

/* One of GeoJSON. It is left out if it is empty, or no geometry at all. */
bool geometries_add_json(geometries_t *geometries, size_t feature, const json_t *geometry);

/* Whether an object's member "type" is this text. */
bool json_has_type(const json_t *object, const char *type);

/* NaN unless the value is a number, which some programs write in quotes. */
double json_coordinate(const json_t *value);
