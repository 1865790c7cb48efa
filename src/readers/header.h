/* Which row of a CSV file or a sheet is its header. A row is tried as a table's names, with a
 * scene_options_t. */
#pragma once

#include "base/context.h"
#include "table/table.h"

/* Whether they name the columns of points, boxes or shapes. */
bool names_are_header(const table_t *header, const void *options);

/* Whether they are coordinates in the columns that the options give by number. */
bool names_are_data(const table_t *header, const void *user);

void tell_of_title(const table_t *table, const context_t *context);
void tell_of_no_header(const table_t *table, const context_t *context);
