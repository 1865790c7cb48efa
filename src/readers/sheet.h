/* A sheet whose first row is not its header. It is read as the CSV file that it would be saved as, where
 * titles and tables with no header are understood. */
#pragma once

#include "readers/input.h"
#include "readers/loader.h"

/* Fills the table, and the sites in the input's coordinates. */
bool load_sheet_as_text(loader_t *loader, input_t *input);
