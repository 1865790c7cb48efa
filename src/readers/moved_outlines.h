/* Where the outlines of placements in a GIS format lie. A GIS that moves one leaves its columns as they were.
 */
#pragma once

#include "base/context.h"
#include "scene/scene.h"

#define OUTLINE_PRECISION 0.05 /* page units: a GIS rounds coordinates when it saves */

/* For each of the table's rows, writes the middle of the box around its geometry on the scene's page; NaN if
 * it has none. */
bool outlines_read_middles(vertex_t *middles, const table_t *table, const scene_t *scene,
                           const context_t *context);
