/* The metadata table of an MBTiles file. */
#pragma once

#include "modules/tiles.h"
#include "writers/tile_stats.h"

/* `stats` has seen every shown label. */
bool tile_metadata_write(const tile_stats_t *stats, const tiles_module_t *module, tiles_database_t *database);
