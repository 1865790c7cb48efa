/* A scene from arrays in memory. Messages count points from 1, as they count a file's lines. */
#pragma once

#include "base/context.h"
#include "scene/options.h"
#include "scene/scene.h"

/* The arguments of placard_load_points. */
typedef struct {
    size_t points;
    const double *x, *y, *width, *height;
} point_arrays_t;

bool scene_from_points(scene_t *scene, const point_arrays_t *arrays, const scene_options_t *options,
                       const context_t *context);

/* Those of placard_load_boxes, placard_load_column and placard_add_obstacles. The last two change a scene
 * that is complete, and leave it as it is if the arrays are bad. */
bool scene_from_boxes(scene_t *scene, size_t points, const uint32_t *counts, const double *boxes,
                      fault_t *fault);
bool scene_load_column(scene_t *scene, const char *name, const double *values, fault_t *fault);
bool scene_load_obstacles(scene_t *scene, size_t shapes, const uint32_t *counts, const double *xy,
                          fault_t *fault);
