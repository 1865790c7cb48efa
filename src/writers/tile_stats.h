/* The attributes of a tile set's `tilestats`, from which viewers offer filters and styles: for each field, a
 * count and a sample of its values, and their range. The sample is of the values that come first. */
#pragma once

#include "base/json_text.h"
#include "writers/byte_set.h"
#include "writers/tile_values.h"

typedef struct {
    byte_set_t values; /* texts, or the bytes of doubles */
    double least, most;
    bool has_reals;
} field_stats_t;

typedef struct {
    const layer_rows_t *rows;
    field_stats_t *fields;
    uint32_t *seen; /* the fields that have had a value, in the order of their first */
    uint32_t field_count, seen_count;
} tile_stats_t;

/* tile_stats_close follows, even after a failure, and is safe on {0}. */
bool tile_stats_open(tile_stats_t *stats, const layer_rows_t *rows, pool_t *pool);
void tile_stats_close(tile_stats_t *stats);

/* Whether adding a label's values would change anything. Any number of threads may ask at once. */
bool tile_stats_lack(const tile_stats_t *stats, const tile_value_t *values);
/* Returns false if memory runs out. */
bool tile_stats_add(tile_stats_t *stats, const tile_value_t *values);

/* A layer's members `attributeCount` and `attributes`. */
void tile_stats_write(const tile_stats_t *stats, json_text_t *json);
