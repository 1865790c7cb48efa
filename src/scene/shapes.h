/* Points, lines and rings on the page. */
#pragma once

#include "geometry/segment.h"
#include "modules/gis.h"

typedef struct {
    size_t first, end; /* vertices; a ring ends with its first */
    shape_kind_t kind; /* a shell's holes follow it */
    uint32_t feature;  /* in a layer */
} shape_t;

/* Starts as {0}. The arrays are malloc'd. */
typedef struct {
    shape_t *shapes;
    vertex_t *vertices;
    size_t shape_count, shape_room, vertex_count, vertex_room;
} shapes_t;

/* Some of them, one after another. */
typedef struct {
    size_t first, end;
} shape_range_t;

void shapes_free(shapes_t *shapes);

/* A shape is its vertices, and then its end. One that lies at infinity is left out. */
bool shapes_add_vertex(shapes_t *shapes, double x, double y);
bool shapes_end(shapes_t *shapes, shape_kind_t kind, uint32_t feature);

/* The same at once. A ring is closed if it is not. */
bool shapes_add(shapes_t *shapes, shape_kind_t kind, uint32_t feature, const double *xy, size_t count);

box_t shapes_hull(const shapes_t *shapes, size_t shape);
double shapes_length(const shapes_t *shapes, size_t shape);

/* Of a ring: above 0 if it runs against the clock. */
double shapes_signed_area(const shapes_t *shapes, size_t shape);

static inline gis_path_t shapes_path(const shapes_t *shapes, size_t shape) {
    const shape_t *own = shapes->shapes + shape;
    return (gis_path_t){&shapes->vertices[own->first].x, own->end - own->first};
}

/* A walk along a shape. */
typedef struct {
    const vertex_t *vertex, *last; /* the first is the one that it has passed last */
    double passed;                 /* the length up to that */
} walk_t;

static inline walk_t shapes_walk(const shapes_t *shapes, size_t shape) {
    const shape_t *own = shapes->shapes + shape;
    return (walk_t){shapes->vertices + own->first, shapes->vertices + own->end - 1, 0};
}

/* The place at this length from the start, which may not fall from call to call. */
vertex_t walk_to(walk_t *walk, double length);
