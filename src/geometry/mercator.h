/* Web Mercator at zoom level 0, where the world is a square. y runs upwards, as on every page. */
#pragma once

#include <math.h>

#include "base/elementary.h"
#include "geometry/box.h"

#define WORLD_SIDE 512.0
#define MERCATOR_LATITUDE 85.0511287798066 /* of the square's upper edge */

/* x is from 0 up to WORLD_SIDE. A place nearer to a pole than the square reaches comes to lie on its edge. */
static inline vertex_t mercator_project(vertex_t degrees) {
    double turns = (degrees.x + 180) / 360;
    double latitude = fmax(-MERCATOR_LATITUDE, fmin(degrees.y, MERCATOR_LATITUDE)) * (PI / 180);
    return (vertex_t){WORLD_SIDE * (turns - floor(turns)),
                      WORLD_SIDE / 2 * (1 + inverse_tanh(direction_at(latitude).sine) / PI)};
}
