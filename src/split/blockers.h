/* The column blocked_by of a split map's placements. A territory knows which labels are in a point's way, and
 * only their homes know their ids. */
#pragma once

#include "split/deal.h"

/* Collective. Gives each of the scene's points a text from `pool`. */
bool blockers_fetch(const char ***blocked_by, pool_t *pool, const dealt_t *dealt, const scene_t *scene,
                    fault_t *fault);
