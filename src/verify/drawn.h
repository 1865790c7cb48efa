/* Labels against all that is drawn whatever becomes of them: obstacles, and dots that stay. */
#pragma once

#include "verify/grid.h"
#include "verify/verdict.h"

/* `labels` is from pairs_index. Returns false if memory runs out. */
bool inspect_drawn(const inspection_t *inspection, const grid_t *labels);
