/* The features of GeoJSON, or an array of records. Jansson reads them, since GDAL gives each field one type,
 * and so would change some values. */
#pragma once

#include <jansson.h>

#include "readers/features.h"

bool features_read_json(features_t *features, json_t *root);
