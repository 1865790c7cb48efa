/* The geometries of KML that GDAL's driver does not know, restated in its XML tree as ones that it does: a
 * bare ring and a gx:Track become lines, and a model becomes the point where it stands. */
#pragma once

#include <cpl_minixml.h>
#include <stdbool.h>

/* For a placemark, or a collection within one. Returns whether anything has changed. */
bool kml_restate_geometries(CPLXMLNode *holder);
