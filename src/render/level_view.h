/* One level of a web map, as a map on a page. */
#pragma once

#include "render/labelled.h"

typedef struct {
    scene_t scene; /* these two borrow all that the pool does not hold */
    candidates_t candidates;
    labelled_t labelled;
    pool_t pool;
} level_view_t;

/* `level` and `size` are NaN where the user gave none. The view is around the middle of the points, and
 * without a size holds all their labels. It may not be moved, and pool_release follows, even after a failure.
 */
bool level_view_open(level_view_t *view, const labelled_t *labelled, double level, vertex_t size);
