/* The verifier's own geometry. Where the generators look for a side that parts two shapes, this measures the
 * distance between them. Shapes that only touch are apart. */
#pragma once

#include "labels/shape.h"

/* What rounding may have done to the coordinates of this box. */
static inline double plane_slack(box_t box) {
    double width = box.x1 - box.x0, height = box.y1 - box.y0;
    return 1e-7 * (width < height ? width : height) + 1e-13 * (fabs(box.x0) + fabs(box.y0) + width + height);
}

/* By more than `slack`. */
static inline bool plane_boxes_overlap(box_t a, box_t b, double slack) {
    return a.x0 + slack < b.x1 && b.x0 + slack < a.x1 && a.y0 + slack < b.y1 && b.y0 + slack < a.y1;
}

double plane_distance_to_box(vertex_t point, box_t box);
/* Whether a box covers a part of a circle, by more than `slack`. */
bool plane_covers_circle(box_t box, vertex_t centre, double radius, double slack);
double plane_distance_between(segment_t a, segment_t b);
/* Whether each has the other's ends on both sides, by more than `slack`. */
bool plane_segments_cross(segment_t a, segment_t b, double slack);
/* What a side of a ring adds to the times that the ring winds around the point, against the clock. */
int plane_winding(segment_t side, vertex_t point);

/* A point well within the label. */
vertex_t plane_middle_of(const label_shape_t *label);
double plane_distance_to_label(const label_shape_t *label, segment_t segment);

/* Whether something comes within `gap` of a label. Around an upright box the gap has square corners. */
bool plane_segment_nears(const label_shape_t *label, segment_t segment, double gap);
bool plane_labels_near(const label_shape_t *a, const label_shape_t *b, double gap);
