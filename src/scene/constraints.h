/* Setting a scene's constraints. Values are per point, in the scene's order, and replace those that it has.
 */
#pragma once

#include "scene/scene.h"

/* Higher comes first. */
bool scene_set_priorities(scene_t *scene, const double *priorities);
