/* The rows that a scene was read from, and which of their columns mean something to it. */
#pragma once

#include "table/table.h"

typedef struct {
    table_t table;    /* a row for each point, or for each box; none if the scene came from arrays */
    uint32_t *row_of; /* per box, in a table of boxes; else NULL */
    uint32_t id_column, text_column, x_column, y_column, font_size_column;
    int64_t *feature_id; /* per point, in place of an id column; may be NULL */
    const char **id;     /* per point of a scene that has its ids and no table; else NULL */
    int *field_type;     /* per column of a GIS layer; NULL for a table */
} attributes_t;
