/* Labels against each other, with their leaders and with the dots that come and go with them. */
#pragma once

#include "verify/grid.h"
#include "verify/verdict.h"

/* An index of the shown labels by their points, each with all the room that it takes. grid_free follows, even
 * after a failure. */
bool pairs_index(grid_t *labels, const inspection_t *inspection);
void inspect_pairs(const inspection_t *inspection, const grid_t *labels);

/* The room around a dot that is drawn only with its label; BOX_EMPTY if the point has no such dot. */
box_t pairs_dot_room(const scene_t *scene, point_t point);
