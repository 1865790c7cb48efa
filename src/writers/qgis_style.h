/* The style with which QGIS draws each label of a layered scene in its outline, at the scale of the map. */
#pragma once

#include "writers/placements.h"

bool qgis_style_write(sink_t *xml, const placements_t *placements, fault_t *fault);
