/* Making a scene from a file. scene_open has been called, and scene_free follows,
 * even after a failure. */
#pragma once

#include "readers/input.h"
#include "readers/loader.h"

/* A file, in two steps: its features, and then their layout and constraints. */
bool scene_read_features(scene_t *scene, input_t *input, const scene_options_t *options,
                         const context_t *context);
bool scene_complete(scene_t *scene, const scene_options_t *options, const context_t *context);

/* Fills the table, and the sites or the boxes, with the reader for the input's format. */
bool load_features(loader_t *loader, input_t *input);
