#include "writers/tile_values.h"

#include <math.h>
#include <stdlib.h>

tile_value_kind_t tile_value_kind(int field_type) {
    switch (field_plain_type(field_type)) {
    case FIELD_WHOLE:
        return TILE_WHOLE;
    case FIELD_REAL:
        return TILE_REAL;
    case FIELD_BOOLEAN:
        return TILE_BOOLEAN;
    default:
        return TILE_STRING;
    }
}

static tile_value_t whole_value(tile_value_kind_t kind, int64_t whole) {
    return (tile_value_t){.kind = kind, .whole = whole, .number = (double)whole};
}

static tile_value_t value_of(const char *cell, tile_value_kind_t kind) {
    if (!cell) return (tile_value_t){.kind = TILE_NULL};
    if (kind == TILE_STRING) return (tile_value_t){.kind = kind, .text = cell};
    if (kind == TILE_BOOLEAN) return whole_value(kind, *cell == 't');
    if (kind == TILE_WHOLE) return whole_value(kind, strtoll(cell, NULL, 10));
    double number = 0;
    if (!real_parse(cell, strlen(cell), &number)) return (tile_value_t){.kind = TILE_NULL};
    if (fabs(number) < 0x1p63 && number == trunc(number)) return whole_value(TILE_WHOLE, (int64_t)number);
    return (tile_value_t){.kind = kind, .number = number};
}

void tile_values_load(tile_value_t *values, const layer_rows_t *rows) {
    for (uint32_t field = 0; field < rows->placements->fields; field++)
        values[field] = value_of(rows->cells[field], tile_value_kind(rows->types[field]));
}
