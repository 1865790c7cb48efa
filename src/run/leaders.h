/* The geometric search, as a step of a run. */
#pragma once

#include "run/run.h"

/* Rank 0 only. Replaces the result's placed labels. It starts from those, or else from the run's `earlier`.
 */
bool run_search_leaders(run_t *run);

/* Placed labels as earlier ones, per point, from `pool`; NULL if memory runs out. */
earlier_t *earlier_from_placed(const placed_t *placed, const scene_t *scene, pool_t *pool);
