/* What holds for every labeling of a map, whichever search made it:
 *
 * - no label is hidden while one of its positions is free, or blocked only by labels that it takes precedence
 *   over, of which at most one is required;
 * - no label could move to a position that it prefers, at no loss.
 *
 * The first is what makes priorities strict. Settling never adds to the unmet requirements. */
#pragma once

#include "model/problem.h"

bool settle_labeling(const problem_t *problem, position_t *choice, int threads);
