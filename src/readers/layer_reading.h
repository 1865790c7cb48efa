/* One layer of a layered scene, while it is read. */
#pragma once

#include "readers/input.h"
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
