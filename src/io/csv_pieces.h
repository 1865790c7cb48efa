/* Reading a CSV file's rows where they lie, a piece on each thread. */
#pragma once

#include "io/csv_body.h"

/* The table has its header, and the rows start at `offset`, in line `line`. If each is one line with a cell
 * for each column, sets `taken` and makes the source's text the table's where it lies, on all threads.
 * Otherwise it changes neither. */
bool csv_take_in_place(csv_body_t *body, source_t *source, size_t offset, size_t line, bool *taken);
