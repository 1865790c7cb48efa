/* Making a scene from a file or from arrays. In each case scene_open has been called, and scene_free follows,
 * even after a failure. */
#pragma once

#include "base/context.h"
#include "readers/input.h"
#include "scene/options.h"
#include "scene/scene.h"

/* A file, in two steps: its features, and then their layout and constraints. */
bool scene_read_features(scene_t *scene, input_t *input, const scene_options_t *options,
                         const context_t *context);
bool scene_complete(scene_t *scene, const scene_options_t *options, const context_t *context);

/* If the first `length` bytes are the header of a table of points, its delimiter; else NUL. */
char scene_points_delimiter(const source_t *source, size_t length, const scene_options_t *options);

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
