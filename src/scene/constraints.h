/* Setting a scene's constraints. Values are per point, in the scene's order, and replace those that it has.
 */
#pragma once

#include "scene/scene.h"

/* Higher comes first. */
bool scene_set_priorities(scene_t *scene, const double *priorities);

/* NE, NW, SE, SW, E, W, N or S. */
const char *position_name(position_t position);

/* By its compass name if `named`, or by its number from 1; else HIDDEN. */
position_t position_parse(const char *text, uint32_t positions, bool named);
