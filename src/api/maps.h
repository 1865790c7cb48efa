/* Where the handle meets the map layer. */
#pragma once

#include "api/handle.h"
#include "derived/thinning.h"

bool handle_read_map(placard *handle, const char *path);
linking_t handle_linking(placard *handle);

/* Whether --start names placements, which are read with the map, rather than a .sol file. */
bool handle_starts_from_placements(const placard *handle);

/* Tells of each label that must be shown and is not, and returns how many there are, or -1 if memory ran out.
 */
int64_t handle_report_unmet(placard *handle);
