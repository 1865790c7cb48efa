/* Branch and bound on a component of a few points. It counts in whole numbers, so it is exact for weights of
 * any range, which neither an anneal's energies nor a solver's floating point are. */
#pragma once

#include "model/problem.h"

enum { EXHAUSTIVE_POINTS = 20 }; /* at most */

/* The points from `first` to `end` have no links to others. Their entries of `choice` obey the objective's
 * rule, and get no worse. Returns whether they are now optimal, which `nodes` may not suffice to show. */
bool exhaustive_improve(const problem_t *problem, point_t first, point_t end, position_t *choice,
                        int64_t nodes);
