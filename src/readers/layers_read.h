/* Making a layered scene: each layer is read as a scene of its own, and all are put on one page. */
#pragma once

#include "readers/layer_reading.h"

/* `whole` has the options of the page. scene_open has been called, and scene_free follows, even after a
 * failure. */
bool layers_read(scene_t *scene, layer_reading_t *readings, uint32_t count, const scene_options_t *whole,
                 const context_t *context);
