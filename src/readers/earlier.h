/* --start with earlier placements: which row is which point's. */
#pragma once

#include "readers/loader.h"

/* The rows of placements in any format. table_free follows, even after a failure. */
bool load_placements(table_t *table, const char *path, const context_t *context);

bool load_earlier(loader_t *loader);
