/* Numbers as spreadsheets write them: with a decimal point or comma, and marks between the thousands. */
#pragma once

#include "scene/lockstep.h"
#include "table/table.h"

/* A column to read numbers from. */
typedef struct {
    const table_t *table;
    uint32_t column; /* may be NO_COLUMN, which is blank throughout */
    bool examined;
    decimal_t decimal;     /* what its cells, or else the table's, show; found when a cell such as 1,234 first
                              needs it */
    bool unusable;         /* the last cell that was refused is no finite number at all */
    bool by_other_columns; /* `decimal` is what those show */
    size_t doubtful_line;  /* the first in which only that made a point stand between thousands; else 0 */
} number_column_t;

/* For a CSV table that is large, or one part of a file: notes at once which decimal marks each column shows
 * in the file's first rows. Other tables are examined when a cell needs that. Fails for want of memory. */
bool table_find_decimal_marks(table_t *table, lockstep_t *lockstep);

number_column_t number_column(const table_t *table, uint32_t column);

/* A blank cell gives NaN. Anything else is a finite number, or an error. */
bool number_column_read(number_column_t *numbers, uint32_t row, double *value, fault_t *fault);

/* Only for a cell that is plainly a number, as most are. It leaves `value` alone otherwise. Any thread may
 * call it. */
bool number_column_read_plain(const number_column_t *numbers, uint32_t row, double *value);

/* Whether it is one of the usual marks for a missing value, or a spreadsheet's error. */
bool cell_is_missing(const char *cell);
