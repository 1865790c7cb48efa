/* Whether a table's coordinates can be longitude and latitude. */
#pragma once

#include "readers/loader.h"

/* Whether all sites lie within the range of degrees. */
bool degrees_are_possible(const scene_t *scene);

/* For plain coordinates: a notice, if they are likely to be degrees. */
void degrees_suggest(const loader_t *loader);

/* A few marks such as -999, and a last row of totals, leave their rows without coordinates. Anything else out
 * of range is refused. */
bool degrees_check_range(const loader_t *loader, uint32_t across, uint32_t upward);
