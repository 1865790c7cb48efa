/* One level of a web map, as a map on a page. */
#pragma once

#include "labels/placed.h"

typedef struct {
    scene_t scene; /* borrows all that the pool does not hold */
    placed_t placed;
    pool_t pool;
} level_view_t;

/* `level` and `size` are NaN where the user gave none. The view is around the middle of the points, and
 * without a size holds all their labels. level_view_close follows, even after a failure.
 */
bool level_view_open(level_view_t *view, const scene_t *scene, const placed_t *placed, double level,
                     vertex_t size);
void level_view_close(level_view_t *view);
