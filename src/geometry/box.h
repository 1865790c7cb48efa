/* Points and upright boxes on the page. y runs upwards, and boxes that only touch do not overlap. */
#pragma once

#include "kernels/kernels.h"

#define MAX_COORDINATE 1e30

typedef struct {
    double x, y;
} vertex_t;

typedef struct {
    double x, y, width, height; /* a point, and the size of its label */
} site_t;

#define BOX_EMPTY ((box_t){__builtin_inf(), __builtin_inf(), -__builtin_inf(), -__builtin_inf()})

static inline bool box_overlap(box_t a, box_t b) {
    return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

/* Or overlap. */
static inline bool box_touches(box_t a, box_t b) {
    return (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1);
}

static inline bool box_contains(box_t outer, box_t inner) {
    return outer.x0 <= inner.x0 && inner.x1 <= outer.x1 && outer.y0 <= inner.y0 && inner.y1 <= outer.y1;
}

static inline box_t box_union(box_t a, box_t b) {
    return (box_t){a.x0 < b.x0 ? a.x0 : b.x0, a.y0 < b.y0 ? a.y0 : b.y0, a.x1 > b.x1 ? a.x1 : b.x1,
                   a.y1 > b.y1 ? a.y1 : b.y1};
}

static inline box_t box_grow(box_t box, double margin) {
    return (box_t){box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

static inline box_t box_moved(box_t box, vertex_t shift) {
    return (box_t){box.x0 + shift.x, box.y0 + shift.y, box.x1 + shift.x, box.y1 + shift.y};
}

static inline bool box_is_empty(box_t box) {
    return box.x0 > box.x1;
}

static inline box_t box_around(double x, double y) {
    return (box_t){x, y, x, y};
}

static inline void octet_set(box_octet_t *octet, size_t i, box_t box) {
    octet->x0[i] = box.x0;
    octet->y0[i] = box.y0;
    octet->x1[i] = box.x1;
    octet->y1[i] = box.y1;
}

static inline bool box_is_sound(box_t box) {
    return -MAX_COORDINATE <= box.x0 && box.x0 < box.x1 && box.x1 <= MAX_COORDINATE &&
           -MAX_COORDINATE <= box.y0 && box.y0 < box.y1 && box.y1 <= MAX_COORDINATE;
}
