/* Which row of stored placements is which point's: by id, or in an input without ids by text and coordinates.
 * Rows that are alike in those, as the repeats of a line's name are, match in their order. */
#pragma once

#include "readers/placement_rows.h"
#include "scene/scene.h"

/* Writes each row's point, or NO_POINT. With `unique`, it refuses an input in which two features have one id.
 */
bool placement_rows_match(placement_rows_t *rows, const scene_t *scene, bool unique, point_t *point_of,
                          fault_t *fault);
