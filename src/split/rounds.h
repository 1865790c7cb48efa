/* The rounds of a tiled map's search: see schedule.h. Every task also settles its labels. What is left
 * unsettled along the tasks' borders is settled in further rounds, at the end. */
#pragma once

#include "split/schedule.h"
#include "split/territory.h"

/* All ranks call it, and each waits only for its neighbours. So it goes on after a failure, which the ranks
 * must agree on later. */
bool rounds_search(const territory_t *territory, const split_round_t *round, split_effort_t *effort,
                   const context_t *context);

/* Collective. Afterwards search/settle.h holds for the whole map. */
bool rounds_settle(const territory_t *territory, const split_round_t *last, split_effort_t *effort,
                   const context_t *context);
