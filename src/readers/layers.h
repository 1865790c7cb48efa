/* Making a layered scene: each layer is read as a scene of its own, and all are put on one page. */
#pragma once

#include "readers/loader.h"

typedef struct {
    /* From the caller. The layer copies the texts that it keeps. */
    const char *name, *path;
    input_t *input;          /* if it is open already, else NULL */
    scene_options_t options; /* its `crs` is that of plain coordinates */
    bool labelled;
    hindrance_t hindrance;

    /* Working state, which starts as 0. */
    loader_t loader;
    geometries_t geometries;
    bool failed;
} layer_reading_t;

/* `whole` has the options of the page. scene_open has been called, and scene_free follows, even after a
 * failure. */
bool layers_read(scene_t *scene, layer_reading_t *readings, uint32_t count, const scene_options_t *whole,
                 const context_t *context);

/* Two of its steps. The first gives the scene its frame and its coordinate system, and each layer its
 * projection. `shown` is the part of the page that is labelled. */
bool layers_frame(scene_t *scene, layer_reading_t *readings, const scene_options_t *whole, box_t *shown,
                  const context_t *context);

/* The second adds the layer's geometries to `shapes`, as `view` projects and cuts them. It tells of repairs
 * if asked to. */
bool layer_project_shapes(const layer_reading_t *reading, gis_view_t view, bool repairs, shapes_t *shapes);
