/* The dots that stay whatever becomes of the labels, as circles in a grid. */
#pragma once

#include "geometry/segment.h"
#include "scene/scene.h"

enum { DOTS_IN_RUN = 32 };

typedef struct {
    vertex_t at;
    double radius;
} dot_t;

typedef struct {
    box_t extent;
    vertex_t cells_per_unit;
    int32_t columns, rows;
    size_t
        *first; /* per cell, row by row, and one more: of its dots. A dot is in each cell that it reaches */
    dot_t *dots;
    box_t *runs; /* around each DOTS_IN_RUN of them, so that a search can pass a pile quickly */
    pool_t pool;
} dots_t;

/* `cell` is the size that suits the searches. pool_release follows, even after a failure. */
bool dots_build(dots_t *dots, const scene_t *scene, vertex_t cell);

/* A dot that the box covers a part of, or NULL. One at `exempt`, which may be NaN, does not count. */
const dot_t *dots_under(const dots_t *dots, box_t box, vertex_t exempt);

/* How much a dot on another spot rivals `own` as the box's point: 1 if its rim is as near, less if that is
 * almost so, and 0 if none is. */
double dots_rivalry(const dots_t *dots, box_t box, vertex_t own, double own_radius);

/* The dots that a leader runs through, apart from those that touch its own. It counts only the first few. */
uint32_t dots_crossed(const dots_t *dots, segment_t leader, double own_radius);
