/* What holds for every labeling of a map, whichever search made it:
 *
 * - no label is hidden while one of its positions is free, or blocked only by labels that it takes precedence
 *   over, of which at most one is required;
 * - no label could move to a position that it prefers, at no loss, unless it is held.
 *
 * The first is what makes priorities strict. Settling never adds to the unmet requirements. */
#pragma once

#include "model/problem.h"

/* `held` is NULL, or the usable positions of derived/held.h: a label that has only its own stays there,
 * unless one that takes precedence needs the room. */
bool settle_labeling(const problem_t *problem, const mask_t *held, position_t *choice, int threads);
