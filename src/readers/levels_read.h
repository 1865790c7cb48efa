/* The stored placements of a web map. */
#pragma once

#include "zoom/zoom_index.h"

/* Gives the zoom index's labels their levels and positions. The table then has a row for each point.
 * table_free follows, even after a failure. */
bool levels_read(zoom_index_t *zoom_index, const scene_t *scene, const char *path, table_t *table,
                 const context_t *context);
