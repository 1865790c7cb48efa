/* A table from a workbook: which of its sheets, and from which row on. */
#pragma once

#include "readers/input.h"
#include "readers/loader.h"

/* `types` is as for sheet_as_table. table_free follows, even after a failure. */
bool load_sheet_table(table_t *table, int *types, const input_t *input, const scene_options_t *options,
                      const context_t *context);

/* Fills the scene's table, and goes on with `load_rows`. */
bool load_sheet(loader_t *loader, const input_t *input);
