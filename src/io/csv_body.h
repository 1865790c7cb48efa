/* A CSV file's rows as pieces of whole lines, one for a thread at a time. */
#pragma once

#include "io/source.h"
#include "scene/lockstep.h"
#include "table/table.h"

typedef struct {
    size_t first, end; /* offsets */
    size_t rows, lines;
    size_t first_row, first_line;
} csv_piece_t;

/* Everything under a header, on its way into a table. */
typedef struct {
    table_t *table; /* has the header */
    char *text;
    csv_piece_t *pieces;
    size_t count;
    int threads;
    lockstep_t *lockstep; /* with the file's other parts, or NULL */
} csv_body_t;
