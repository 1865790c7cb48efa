/* Where a place is among the tiles of a level. Lengths are in the metres of EPSG:3857. */
#pragma once

#include <math.h>

#include "geometry/mercator.h"
#include "modules/tiles.h"

/* A tile's side, and the margin around it whose points it has too, in the tile's own units. */
enum { TILE_EXTENT = 4096, TILE_BUFFER = 80 };

#define SPHERE_RADIUS 6378137.0
#define HALF_EQUATOR (SPHERE_RADIUS * PI)

/* In a tile's units, from its north-west corner. */
typedef struct {
    int32_t x, y;
} tile_point_t;

/* Columns or rows. It is empty if `last` is before `first`. */
typedef struct {
    int32_t first, last;
} tile_span_t;

static inline double tile_easting(double longitude) {
    return SPHERE_RADIUS * longitude * PI / 180;
}

static inline double tile_southing(double latitude) {
    return -SPHERE_RADIUS * asinh(tan(latitude * PI / 180));
}

static inline double tile_side(int level) {
    return 2 * HALF_EQUATOR / (1 << level);
}

/* The degrees of longitude to which a level's tiles round. */
static inline double tile_unit_degrees(int level) {
    return 360.0 / TILE_EXTENT / (1 << level);
}

/* The columns that have an easting, or the rows that have a southing. */
static inline tile_span_t tile_span(double metres, int level) {
    double side = tile_side(level);
    double buffer = side * TILE_BUFFER / TILE_EXTENT;
    int32_t first = (int32_t)floor((metres + HALF_EQUATOR - buffer) / side);
    int32_t last = (int32_t)floor((metres + HALF_EQUATOR + buffer) / side);
    int32_t most = (1 << level) - 1;
    return (tile_span_t){.first = first < 0 ? 0 : first, .last = last > most ? most : last};
}

static inline int32_t tile_offset(double metres, int level, uint32_t column_or_row) {
    double side = tile_side(level);
    double edge = column_or_row * side - HALF_EQUATOR;
    return (int32_t)lround((metres - edge) * TILE_EXTENT / side);
}

static inline tile_point_t tile_point(vertex_t degrees, tile_address_t tile) {
    return (tile_point_t){.x = tile_offset(tile_easting(degrees.x), tile.level, tile.column),
                          .y = tile_offset(tile_southing(degrees.y), tile.level, tile.row)};
}

/* MapLibre leaves a label on a tile's east edge to the next tile. At the date line that is the first of the
 * row, so such a label gets a copy, 360 degrees to the west. */
static inline bool tile_needs_copy(double longitude, int first_level) {
    return longitude >= 180 - tile_unit_degrees(first_level);
}
