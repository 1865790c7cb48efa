/* A layer's lines and areas, from its geometries to the page. */
#pragma once

#include "readers/layer_reading.h"

/* Adds the layer's geometries to `shapes`, as `view` projects and cuts them. It tells of repairs
 * if asked to. */
bool layer_project_shapes(const layer_reading_t *reading, gis_view_t view, bool repairs, shapes_t *shapes);
