/* The stops of a GTFS feed, whose standard names their columns. */
#pragma once

#include "io/source.h"
#include "readers/loader.h"

/* As `load_table`, without the platforms, entrances and other parts of a station. */
bool load_stop_table(table_t *table, source_t *source, const scene_options_t *options,
                     const context_t *context);

/* As `load_csv`, for the text of stops.txt. */
bool load_stops(loader_t *loader, source_t *source);
