/* The merged lines that the labels of lines follow. Lines of one name that touch, or nearly do, have one
 * label, which is that of the first. Where names repeat, each stretch of such a line has its own. */
#pragma once

#include "scene/feature_parts.h"

/* After feature_parts_locate, with the labels measured and the constraints read. `repeat` is 0 for one label.
 */
bool merged_lines_make(feature_parts_t *feature_parts, layer_t *layer, double repeat, const gis_module_t *gis,
                       int threads);
