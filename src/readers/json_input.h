/* An input as GeoJSON in memory: from JSON as it is, or made from TopoJSON, an answer of Overpass or a file
 * of OpenStreetMap. */
#pragma once

#include <jansson.h>

#include "readers/input.h"
#include "readers/loader.h"

/* After input_decode. `root` stays NULL for another kind of input, and for text that is not JSON even as
 * json_mend.h has it. GDAL may still make sense of that text, and `bad_line` gets the line at which it stops
 * being JSON. */
bool json_input_read(loader_t *loader, input_t *input, json_t **root, size_t *bad_line);

/* After input_decode. If GDAL cannot read the input as it is, it becomes the text of its geometries in
 * GeoJSON. */
bool json_input_restate(loader_t *loader, input_t *input);
