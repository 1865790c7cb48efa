/* Setting a scene's constraints. Values are per point, in the scene's order, and replace those that it has.
 */
#pragma once

#include "scene/scene.h"

/* Higher comes first. */
bool scene_set_priorities(scene_t *scene, const double *priorities);

/* Gives a scene with priorities its `rank`, unless it has that. */
bool scene_rank_priorities(scene_t *scene);
