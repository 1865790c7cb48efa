/* GeoJSON, its lines, and the answers of Overpass. Jansson reads them, since GDAL gives each field one type,
 * and so would change some values. */
#pragma once

#include "io/source.h"
#include "readers/features.h"

/* Sets `parsed`, or adds nothing if the text is not JSON even as json_mend.h has it: GDAL may still make
 * sense of it.
 */
bool features_read_json(features_t *features, source_t *source, bool *parsed);
