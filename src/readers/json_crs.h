/* GeoJSON may name its coordinate system by any text, and GDAL hands that to PROJ, which opens the files that
 * it names. So GDAL sees only such members as give a code. */
#pragma once

#include "io/source.h"

/* Renames every other member called crs, in place, and returns whether there was one. */
bool json_disarm_crs(source_t *source);
