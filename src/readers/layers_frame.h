/* The page of a layered scene. It is always a plane with a coordinate system, or plain, so that labels keep
 * their shape in a GIS. */
#pragma once

#include "readers/layer_reading.h"
#include "readers/placement_rows.h"

/* Gives the scene its frame and its coordinate system, and each layer its
 * projection. `shown` is the part of the page that is labelled. The view of the `earlier` placements, which
 * may have no rows, is kept if it still holds all features. */
bool layers_frame(scene_t *scene, layer_reading_t *readings, const scene_options_t *whole,
                  placement_rows_t *earlier, box_t *shown, const context_t *context);
