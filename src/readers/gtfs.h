/* The stops of a GTFS feed, whose standard names their columns. */
#pragma once

#include "io/source.h"
#include "readers/loader.h"

/* As `load_csv`, for the text of stops.txt. */
bool load_stops(loader_t *loader, source_t *source);
