/* Straight segments on the page. */
#pragma once

#include <math.h>

#include "geometry/box.h"

typedef struct {
    vertex_t from, to;
} segment_t;

static inline double vertex_distance(vertex_t a, vertex_t b) {
    return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

static inline vertex_t vertex_between(vertex_t a, vertex_t b, double share) {
    return (vertex_t){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static inline vertex_t vertex_along(vertex_t from, vertex_t direction, double distance) {
    return (vertex_t){from.x + distance * direction.x, from.y + distance * direction.y};
}

/* A direction has a length of 1. That between equal points is to the right. */
static inline vertex_t direction_between(vertex_t from, vertex_t to) {
    double length = vertex_distance(from, to);
    return length > 0 ? (vertex_t){(to.x - from.x) / length, (to.y - from.y) / length} : (vertex_t){1, 0};
}

static inline vertex_t direction_left(vertex_t direction) {
    return (vertex_t){-direction.y, direction.x};
}

static inline box_t segment_hull(segment_t segment) {
    return box_union(box_around(segment.from.x, segment.from.y), box_around(segment.to.x, segment.to.y));
}

/* Above 0 if the point lies to the left of the segment's line. */
static inline double segment_side(segment_t segment, double x, double y) {
    return (segment.to.x - segment.from.x) * (y - segment.from.y) -
           (segment.to.y - segment.from.y) * (x - segment.from.x);
}

/* Whether its line has corners of the box on both sides. With overlapping hulls, the segment then enters it.
 */
static inline bool segment_splits(segment_t segment, box_t box) {
    double middle = segment_side(segment, box.x0 / 2 + box.x1 / 2, box.y0 / 2 + box.y1 / 2);
    return 2 * fabs(middle) < fabs(segment.to.x - segment.from.x) * (box.y1 - box.y0) +
                                  fabs(segment.to.y - segment.from.y) * (box.x1 - box.x0);
}

static inline bool segment_enters(segment_t segment, box_t box) {
    return box_overlap(segment_hull(segment), box) && segment_splits(segment, box);
}

/* Whether each has the other's ends on both sides or on itself. With hulls that meet, the two then do. */
static inline bool segments_straddle(segment_t a, segment_t b) {
    return (segment_side(a, b.from.x, b.from.y) * segment_side(a, b.to.x, b.to.y) <= 0) &&
           (segment_side(b, a.from.x, a.from.y) * segment_side(b, a.to.x, a.to.y) <= 0);
}

static inline vertex_t box_nearest(box_t box, vertex_t point) {
    return (vertex_t){point.x < box.x0   ? box.x0
                      : point.x > box.x1 ? box.x1
                                         : point.x,
                      point.y < box.y0   ? box.y0
                      : point.y > box.y1 ? box.y1
                                         : point.y};
}

static inline double box_distance(box_t box, vertex_t point) {
    return vertex_distance(point, box_nearest(box, point));
}
