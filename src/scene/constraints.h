/* Setting a scene's constraints. Values are per point, in the scene's order, and replace those that it has.
 */
#pragma once

#include "scene/scene.h"

/* Higher comes first. */
bool scene_set_priorities(scene_t *scene, const double *priorities);

/* Gives the labels that are required or pinned, per point, or NULL if none can be. It may take them from
 * `pool`. */
bool scene_list_requirements(const scene_t *scene, const bool **required, pool_t *pool);

/* A sum with a term for each point's weight, and with `precedence` for its priority and whether it is
 * required. It is part of the checkpoint format, and may never change. */
uint64_t scene_constraint_terms(const scene_t *scene, bool precedence);

/* Gives a scene with priorities its `rank`, unless it has that. */
bool scene_rank_priorities(scene_t *scene);
