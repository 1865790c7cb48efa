/* Earlier placements, as they bear on the points of a scene. */
#pragma once

#include "geometry/box.h"
#include "model/graph.h"

typedef struct {
    bool found;          /* else the point is new */
    vertex_t place;      /* of the point on the page; NaN if not known */
    box_t box;           /* BOX_EMPTY if it was hidden */
    double angle;        /* in degrees; NaN if not known */
    position_t position; /* of a site, a standard one: see positions.h */
    bool has_leader, stacked;
} earlier_t;

typedef struct {
    earlier_t *earlier; /* per point; NULL without earlier placements */
    box_t *vacated;     /* boxes of earlier labels whose points are gone */
    uint32_t vacated_count;
    bool is_listed;   /* among the candidates: see host/release2.h */
    bool has_snapped; /* a point was put on its earlier place, which the recovered view just missed */
} start_t;
