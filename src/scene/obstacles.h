/* Putting shapes onto the page. */
#pragma once

#include "scene/scene.h"

/* `xy` has the vertices in the input's coordinates. For points, and shapes that the projection does not tear.
 */
bool scene_add_obstacle(scene_t *scene, shape_kind_t kind, const double *xy, size_t count);

/* For the gis module, which cuts shapes to what the page can show. Its `user` is the scene, and it has no
 * `shape`. */
gis_view_t scene_view(scene_t *scene);
