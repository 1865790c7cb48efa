/* Putting shapes onto the page. */
#pragma once

#include "scene/scene.h"

/* `xy` has the vertices on the page. A ring is closed if it is not. */
bool obstacles_add(obstacles_t *obstacles, shape_kind_t kind, const double *xy, size_t count);
box_t obstacles_hull(const obstacles_t *obstacles, size_t shape);

/* The same in the input's coordinates, for points and for shapes that the projection does not tear. */
bool scene_add_obstacle(scene_t *scene, shape_kind_t kind, const double *xy, size_t count);

/* For the gis module, which cuts shapes to what the page can show. Its `user` is the scene, and it has no
 * `shape`. */
gis_view_t scene_view(scene_t *scene);
