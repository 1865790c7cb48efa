#include "verify/plane.h"

typedef struct {
    uint32_t count;
    vertex_t corner[RIBBON_CORNERS];
} polygon_t;

static polygon_t polygon_of(const label_shape_t *label) {
    polygon_t polygon;
    ribbon_t outline = label_shape_outline(label);
    polygon.count = ribbon_outline(&outline, polygon.corner);
    return polygon;
}

static segment_t side_of(const polygon_t *polygon, uint32_t i) {
    return (segment_t){polygon->corner[i], polygon->corner[(i + 1) % polygon->count]};
}

static double length_of(double x, double y) {
    return sqrt(x * x + y * y);
}

double plane_distance_to_box(vertex_t point, box_t box) {
    double across = point.x < box.x0 ? box.x0 - point.x : point.x > box.x1 ? point.x - box.x1 : 0;
    double upward = point.y < box.y0 ? box.y0 - point.y : point.y > box.y1 ? point.y - box.y1 : 0;
    return length_of(across, upward);
}

bool plane_covers_circle(box_t box, vertex_t centre, double radius, double slack) {
    if (!plane_boxes_overlap(box, box_grow(box_around(centre.x, centre.y), radius), slack)) return false;
    return plane_distance_to_box(centre, box) <= fmax(radius - slack, 0);
}

static double distance_to_segment(vertex_t point, segment_t segment) {
    vertex_t along = {segment.to.x - segment.from.x, segment.to.y - segment.from.y};
    vertex_t towards = {point.x - segment.from.x, point.y - segment.from.y};
    double square = along.x * along.x + along.y * along.y;
    double share = square > 0 ? (towards.x * along.x + towards.y * along.y) / square : 0;
    share = share < 0 ? 0 : share > 1 ? 1 : share;
    return length_of(towards.x - share * along.x, towards.y - share * along.y);
}

/* Times the segment's length; above 0 to its left. */
static double offset_from(segment_t segment, vertex_t point) {
    return (segment.to.x - segment.from.x) * (point.y - segment.from.y) -
           (segment.to.y - segment.from.y) * (point.x - segment.from.x);
}

static bool has_ends_on_both_sides(segment_t line, segment_t other, double slack) {
    double first = offset_from(line, other.from), second = offset_from(line, other.to);
    if ((first > 0) == (second > 0)) return false;
    double least = slack * length_of(line.to.x - line.from.x, line.to.y - line.from.y);
    return fabs(first) > least && fabs(second) > least;
}

bool plane_segments_cross(segment_t a, segment_t b, double slack) {
    return has_ends_on_both_sides(a, b, slack) && has_ends_on_both_sides(b, a, slack);
}

double plane_distance_between(segment_t a, segment_t b) {
    if (plane_segments_cross(a, b, 0)) return 0;
    return fmin(fmin(distance_to_segment(a.from, b), distance_to_segment(a.to, b)),
                fmin(distance_to_segment(b.from, a), distance_to_segment(b.to, a)));
}

int plane_winding(segment_t side, vertex_t point) {
    if (side.from.y <= point.y && point.y < side.to.y) return offset_from(side, point) > 0;
    if (side.to.y <= point.y && point.y < side.from.y) return -(offset_from(side, point) < 0);
    return 0;
}

vertex_t plane_middle_of(const label_shape_t *label) {
    const ribbon_t *ribbon = label->ribbon;
    vertex_t low = ribbon ? ribbon->foot[ribbon->steps / 2] : (vertex_t){label->box.x0, label->box.y0};
    vertex_t high = ribbon ? ribbon->head[ribbon->steps / 2 + 1] : (vertex_t){label->box.x1, label->box.y1};
    return (vertex_t){low.x / 2 + high.x / 2, low.y / 2 + high.y / 2};
}

static bool holds(const polygon_t *polygon, vertex_t point, double slack) {
    int winding = 0;
    for (uint32_t i = 0; i < polygon->count; i++) winding += plane_winding(side_of(polygon, i), point);
    for (uint32_t i = 0; winding && i < polygon->count; i++)
        if (distance_to_segment(point, side_of(polygon, i)) <= slack) return false;
    return winding != 0;
}

double plane_distance_to_label(const label_shape_t *label, segment_t segment) {
    polygon_t polygon = polygon_of(label);
    double least = holds(&polygon, segment.from, 0) ? 0 : INFINITY;
    for (uint32_t i = 0; i < polygon.count; i++)
        least = fmin(least, plane_distance_between(side_of(&polygon, i), segment));
    return least;
}

static bool segment_nears_polygon(const polygon_t *polygon, segment_t segment, double gap, double slack) {
    box_t around = box_grow(segment_hull(segment), gap + slack);
    for (uint32_t i = 0; i < polygon->count; i++) {
        segment_t side = side_of(polygon, i);
        if (!plane_boxes_overlap(segment_hull(side), around, 0)) continue;
        if (plane_segments_cross(side, segment, slack) || plane_distance_between(side, segment) < gap - slack)
            return true;
    }
    return holds(polygon, segment.from, slack) || holds(polygon, segment.to, slack);
}

/* Narrows the shares of a segment that lie between `low` and `high` on one axis, as Liang and Barsky do. */
static void clip(double from, double to, double low, double high, double shares[2]) {
    if (from == to) {
        if (from <= low || from >= high) shares[1] = -1;
        return;
    }
    double first = (low - from) / (to - from), second = (high - from) / (to - from);
    shares[0] = fmax(shares[0], fmin(first, second));
    shares[1] = fmin(shares[1], fmax(first, second));
}

bool plane_segment_nears(const label_shape_t *label, segment_t segment, double gap) {
    double slack = plane_slack(label->box);
    if (label->ribbon) {
        polygon_t polygon = polygon_of(label);
        return segment_nears_polygon(&polygon, segment, gap, slack);
    }
    box_t box = box_grow(label->box, gap - slack);
    double shares[] = {0, 1};
    clip(segment.from.x, segment.to.x, box.x0, box.x1, shares);
    clip(segment.from.y, segment.to.y, box.y0, box.y1, shares);
    return shares[0] < shares[1];
}

bool plane_labels_near(const label_shape_t *a, const label_shape_t *b, double gap) {
    double slack = plane_slack(a->box);
    if (!plane_boxes_overlap(box_grow(a->box, gap), b->box, slack)) return false;
    if (!a->ribbon && !b->ribbon) return true;
    polygon_t first = polygon_of(a), second = polygon_of(b);
    for (uint32_t i = 0; i < second.count; i++)
        if (segment_nears_polygon(&first, side_of(&second, i), gap, slack)) return true;
    return holds(&second, plane_middle_of(a), slack);
}
