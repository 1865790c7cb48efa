/* Placements as the features of a GIS layer: typed cells, and each label's outline. */
#pragma once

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

/* By the feature's place in the input. Corners are in the scene's coordinate system. */
bool layer_rows_load(layer_rows_t *rows, size_t number);
