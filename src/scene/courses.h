/* The courses that the labels of lines follow. Lines of one name that touch, or nearly do, have one label,
 * which is that of the first. Where names repeat, each stretch of such a line has its own. */
#pragma once

#include "scene/subjects.h"

/* After subjects_locate, with the labels measured and the constraints read. `repeat` is 0 for one label. */
bool courses_lay(subjects_t *subjects, layer_t *layer, double repeat, const gis_module_t *gis, int threads);
