/* A bound for labels that may stand anywhere. */
#pragma once

#include "model/problem.h"
#include "scene/scene.h"

/* No labels are worth more than those that fill all the room within their reach, taken by their value for
 * their area. Returns false if memory runs out. */
bool area_bound(const problem_t *problem, const scene_t *scene, int64_t *bound);
