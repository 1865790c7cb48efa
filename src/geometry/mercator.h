/* Web Mercator at zoom level 0, where the world is a square. y runs upwards, as on every page. */
#pragma once

#include <math.h>

#include "base/elementary.h"
#include "geometry/box.h"

#define WORLD_SIDE 512.0
/* The square ends at 85.0511 degrees. A tile of level 0 rounds the last 0.004 of them onto its edge, where
 * MapLibre draws no label. */
#define LAST_LATITUDE 85.045

/* Where a web map has a place that may be nearer to a pole than it reaches. */
static inline double mercator_latitude(double latitude) {
    return fmax(-LAST_LATITUDE, fmin(latitude, LAST_LATITUDE));
}

/* x is from 0 up to WORLD_SIDE. */
static inline vertex_t mercator_project(vertex_t degrees) {
    double turns = (degrees.x + 180) / 360;
    double latitude = mercator_latitude(degrees.y) * (PI / 180);
    return (vertex_t){WORLD_SIDE * (turns - floor(turns)),
                      WORLD_SIDE / 2 * (1 + inverse_tanh(direction_at(latitude).sine) / PI)};
}

/* A box at level 0 that also holds what this one reaches across the date line: it then spans the world. */
static inline box_t mercator_unwrap(box_t box) {
    bool crosses = box.x0 <= 0 || box.x1 >= WORLD_SIDE;
    return crosses ? (box_t){-INFINITY, box.y0, INFINITY, box.y1} : box;
}
