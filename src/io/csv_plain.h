/* Most large tables are plain: no quotes, no blanks around cells, and the same number of cells in each line.
 */
#pragma once

#include "io/csv_body.h"

/* Returns whether all pieces are plain, and then gives each its numbers of rows and lines. */
bool csv_plain_count(const csv_body_t *body);

/* Lists a plain piece's rows in the table, and ends its cells. */
void csv_plain_take(const csv_body_t *body, const csv_piece_t *piece);
