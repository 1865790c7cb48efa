/* Most large tables are plain: no quotes, no blanks around cells, and the same number of cells in each line.
 * Such text becomes the table where it lies, on all threads. */
#pragma once

#include "io/source.h"
#include "table/table.h"

/* The table has its header, and the rows start at `offset`, in line `line`. If they are plain, sets `taken`
 * and moves the source's text into the table; otherwise it changes neither. */
bool csv_take_plain(table_t *table, source_t *source, size_t offset, size_t line, int threads, bool *taken);
