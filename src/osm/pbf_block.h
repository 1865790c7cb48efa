/* The nodes, ways and relations of one unpacked block of a PBF file, as osmformat.proto describes them. */
#pragma once

#include "osm/osm_data.h"
#include "osm/protobuf.h"

/* Damage only sets the bytes' flag. It returns false for any other failure. */
bool pbf_block_read(osm_data_t *data, proto_bytes_t bytes);
