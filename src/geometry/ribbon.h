/* The outline of a label that is turned or bent: a row of quadrilaterals, in reading order. */
#pragma once

#include "geometry/segment.h"

enum { RIBBON_STEPS = 8, RIBBON_CORNERS = 2 * (RIBBON_STEPS + 1) };

#define RIBBON_DESCENT 0.2 /* the share of a line's height that lies below its baseline */

typedef struct {
    uint32_t steps; /* 1 if it is straight */
    vertex_t foot[RIBBON_STEPS + 1], head[RIBBON_STEPS + 1];
} ribbon_t;

ribbon_t ribbon_of_box(box_t box);

/* `direction` has a length of 1. */
ribbon_t ribbon_turned(vertex_t centre, vertex_t direction, double width, double height);

ribbon_t ribbon_on_baseline(const vertex_t baseline[RIBBON_STEPS + 1], double height);

box_t ribbon_hull(const ribbon_t *ribbon);

/* From its start to its end, in degrees against the clock. */
double ribbon_angle(const ribbon_t *ribbon);

/* Writes its corners against the clock, from the foot's start, and returns how many. */
uint32_t ribbon_outline(const ribbon_t *ribbon, vertex_t corners[RIBBON_CORNERS]);

/* Whether they may come within `gap` of each other. As with boxes, corners keep a little more. */
bool ribbons_meet(const ribbon_t *a, const ribbon_t *b, double gap);
bool ribbon_meets_segment(const ribbon_t *ribbon, segment_t segment, double gap);
