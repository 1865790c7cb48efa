/* OpenStreetMap's PBF: a row of packed blocks, as fileformat.proto describes them. */
#pragma once

#include "io/source.h"
#include "osm/osm_data.h"

/* By a file's first bytes. */
bool osm_pbf_is_meant(const char *head, size_t size);

bool osm_pbf_read(osm_data_t *data, const source_t *source);
