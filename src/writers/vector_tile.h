/* Encoding a Mapbox Vector Tile, version 2, with one layer of points. */
#pragma once

#include "writers/byte_set.h"
#include "writers/tile_grid.h"
#include "writers/tile_values.h"

/* One encoder makes one tile after another. */
typedef struct {
    uint32_t fields, key_count;
    const char *const *names; /* per field */
    uint32_t *key_of;         /* per field: its number among this tile's keys, or NO_MEMBER */
    char *tags;               /* room for a feature's */
    byte_set_t values;        /* as messages */
    buffer_t layer, keys, value, tile;
} vector_tile_t;

/* vector_tile_close follows, even after a failure, and is safe on {0}. */
bool vector_tile_open(vector_tile_t *encoder, const char *const *names, uint32_t fields, pool_t *pool);
void vector_tile_close(vector_tile_t *encoder);

/* Begin, add up to so many points, and finish, which leaves the bytes in `tile`. Both ends return false if
 * memory runs out. */
bool vector_tile_begin(vector_tile_t *encoder, size_t points);
void vector_tile_add(vector_tile_t *encoder, tile_point_t point, const tile_value_t *values);
bool vector_tile_finish(vector_tile_t *encoder);
