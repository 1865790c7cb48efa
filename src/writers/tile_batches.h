/* Making a web map's tiles on all threads, a batch at a time. While the threads encode one batch, one of them
 * first stores the batch before it, and one lists the next. Tiles are stored in the order of the walk, so the
 * database has the same bytes on any number of threads. */
#pragma once

#include "modules/tiles.h"
#include "writers/tile_stats.h"

/* Adds every tile to the database, and every shown label to `stats`. */
bool tile_batches_write(const layer_rows_t *rows, tile_stats_t *stats, const tiles_module_t *module,
                        tiles_database_t *database);
