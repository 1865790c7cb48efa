/* A sheet's rows as a table, with the sheet's own row numbers for its lines. */
#pragma once

#include "sheets/workbook.h"
#include "table/table.h"

/* Which of a workbook's rows make the table. */
typedef struct {
    const sheet_row_t *header;
    const sheet_row_t *end;
    bool header_is_data; /* the columns are then named by their numbers */
} sheet_range_t;

/* A table with no rows, and with this row's cells for its names. table_free follows, even after a failure. */
bool sheet_row_as_header(table_t *table, const workbook_t *book, const sheet_row_t *row);

/* `types` is NULL or has room for MAX_COLUMNS, and gets those of the fields, as in gis.h. A table of over
 * `limit` bytes is refused. table_free follows, even after a failure. */
bool sheet_as_table(table_t *table, int *types, const workbook_t *book, sheet_range_t range, size_t limit);
