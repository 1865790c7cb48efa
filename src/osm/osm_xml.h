/* OpenStreetMap's XML, also as JOSM saves it and as Overpass gives it with `out center` or `out geom`. */
#pragma once

#include "io/source.h"
#include "osm/osm_data.h"

bool osm_xml_read(osm_data_t *data, const source_t *source);
