/* Splits a CSV file's text into a table's cells. */
#pragma once

#include "io/source.h"
#include "scene/lockstep.h"
#include "table/table.h"

typedef struct {
    const source_t *source;
    size_t at, line; /* the next line's start and number */
} place_t;

typedef struct {
    char delimiter;     /* a blank stands for any run of them */
    bool has_row_names; /* each row has a cell before those that the header names */
    bool has_no_header; /* the first row is data too */
    size_t stray_line;  /* out: the first in which a quote opens a cell and is taken as text; else 0 */
    size_t short_line;  /* out: the first with too few cells, if blanks part them; else 0 */
} dialect_t;

/* Parses the row at `place` as the header, and moves past it. */
bool csv_parse_header(table_t *table, place_t *place, dialect_t *dialect, fault_t *fault);

/* Likewise, and then all rows under it. `lockstep` is with the file's other parts, or NULL. */
bool csv_parse_table(table_t *table, place_t *place, dialect_t *dialect, lockstep_t *lockstep,
                     fault_t *fault);
