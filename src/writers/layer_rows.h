/* Placements as the features of a GIS layer: typed cells, and each label's outline. */
#pragma once

#include "geometry/mercator.h"
#include "writers/placements.h"

typedef struct {
    placements_t *placements;
    int *types;         /* per field */
    const char **cells; /* of the loaded feature; NULL where it has no value */
    bool *literal;      /* likewise: the cell is no text, but a number or other JSON */
    vertex_t corners[RIBBON_CORNERS];
    uint32_t corner_count; /* 0 without an outline; 1 for the point of a web map */
} layer_rows_t;

/* Its arrays are in the placements' pool. */
bool layer_rows_open(layer_rows_t *rows, placements_t *placements);
/* For another thread, with the placements that it has borrowed. */
bool layer_rows_borrow(layer_rows_t *own, const layer_rows_t *rows, placements_t *borrowed);

/* By the feature's place in the input. Corners are in the scene's coordinate system. */
bool layer_rows_load(layer_rows_t *rows, size_t number);

/* Of a web map's point: from -180 to 180. */
static inline double layer_longitude(const scene_t *scene, point_t point) {
    double longitude = scene->coordinates.origin[point].x;
    return fabs(longitude) <= 180 ? longitude : remainder(longitude, 360);
}

/* Where a web map has a point, in degrees. */
static inline vertex_t layer_place(const scene_t *scene, point_t point) {
    return (vertex_t){layer_longitude(scene, point), mercator_latitude(scene->coordinates.origin[point].y)};
}
