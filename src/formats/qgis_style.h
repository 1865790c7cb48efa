/* The style with which QGIS draws each label of a layered scene in its outline, at the scale of the map. */
#pragma once

#include "formats/placements.h"

/* `*style` gets its XML, which the caller frees. */
bool qgis_style_make(char **style, const placements_t *placements, fault_t *fault);
