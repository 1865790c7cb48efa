/* One task of a tiled map, from its points to its labels: its conflict graph is built, thinned, searched and
 * settled while it is in the cache, and then dropped. */
#pragma once

#include "split/schedule.h"
#include "split/task.h"

/* Gives the task's labels their outcomes, and sets `work` to its points and links. In the last round, most
 * are only settled. The context is that of one thread. */
bool tile_search(const territory_t *territory, const tile_task_t *task, const split_round_t *round,
                 uint32_t tile, int64_t *work, const context_t *context);
