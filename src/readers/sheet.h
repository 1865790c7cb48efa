/* A table from a workbook: which of its sheets, and from which row on. */
#pragma once

#include "readers/input.h"
#include "readers/loader.h"

/* For obstacles or placements, whose sheet no option chooses. table_free follows, even after a failure. */
bool load_side_sheet(table_t *table, const input_t *input, const scene_options_t *options,
                     const context_t *context);

/* Fills the scene's table, and goes on with `load_rows`. */
bool load_sheet(loader_t *loader, const input_t *input);
