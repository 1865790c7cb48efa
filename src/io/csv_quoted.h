/* Tables that are not plain, but orderly: each row is one line with a cell for each column. Cells may be in
 * quotes or have blanks around them, and lines may be blank. These functions read them as csv_rows.c would.
 */
#pragma once

#include "io/csv_body.h"

/* Sets whether all pieces are orderly, and then gives each its numbers of rows and lines. Fails for want of
 * memory. */
bool csv_quoted_count(const csv_body_t *body, bool *is_orderly);

/* Lists an orderly piece's rows in the table, and writes each one's cells over its line. */
void csv_quoted_take(const csv_body_t *body, const csv_piece_t *piece);

/* Whether each line of the text is read alike whatever lines follow it, and no row runs over its end. */
bool csv_rows_are_lines(const char *text, size_t size, char delimiter);
