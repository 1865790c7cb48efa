/* Shapes that labels keep off. */
#pragma once

#include "scene/scene.h"

/* `xy` holds `count` vertices, at least one, in the input's coordinates. The scene has its page. */
bool scene_add_obstacle(scene_t *scene, shape_kind_t kind, const double *xy, size_t count);
