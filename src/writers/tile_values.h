/* A row's cells as the values that a vector tile can hold. */
#pragma once

#include "writers/layer_rows.h"

typedef enum { TILE_NULL, TILE_STRING, TILE_BOOLEAN, TILE_WHOLE, TILE_REAL } tile_value_kind_t;

typedef struct {
    tile_value_kind_t kind;
    const char *text; /* of a string */
    int64_t whole;    /* of a whole number; of a boolean, 0 or 1 */
    double number;    /* of all but a string */
} tile_value_t;

/* Of a field of this type, as gis.h has them. A real field's value is whole where it can be. */
tile_value_kind_t tile_value_kind(int field_type);

/* A value for each field of the row that is loaded. Texts last as long as its cells. */
void tile_values_load(tile_value_t *values, const layer_rows_t *rows);
