/* What holds for every labeling of a map, whichever search made it:
 *
 * - no label is hidden while one of its positions is free, or blocked only by labels of lower rank;
 * - no label could move to a position that it prefers, at no loss. */
#pragma once

#include "derived/thinning.h"

bool map_finish(const linking_t *linking, position_t *choice);
