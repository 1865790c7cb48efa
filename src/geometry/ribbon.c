#include "geometry/ribbon.h"

#include "base/elementary.h"

/* A quadrilateral, or a segment. */
typedef struct {
    uint32_t count;
    vertex_t corner[4];
} convex_t;

ribbon_t ribbon_of_box(box_t box) {
    return (ribbon_t){1, {{box.x0, box.y0}, {box.x1, box.y0}}, {{box.x0, box.y1}, {box.x1, box.y1}}};
}

ribbon_t ribbon_turned(vertex_t centre, vertex_t direction, double width, double height) {
    ribbon_t ribbon = {.steps = 1};
    for (int end = 0; end < 2; end++) {
        vertex_t middle = vertex_along(centre, direction, end ? width / 2 : -width / 2);
        ribbon.foot[end] = vertex_along(middle, direction_left(direction), -height / 2);
        ribbon.head[end] = vertex_along(middle, direction_left(direction), height / 2);
    }
    return ribbon;
}

ribbon_t ribbon_on_baseline(const vertex_t baseline[RIBBON_STEPS + 1], double height) {
    ribbon_t ribbon = {.steps = RIBBON_STEPS};
    for (uint32_t i = 0; i <= RIBBON_STEPS; i++) {
        vertex_t up =
            direction_left(direction_between(baseline[i - (i > 0)], baseline[i + (i < RIBBON_STEPS)]));
        ribbon.foot[i] = vertex_along(baseline[i], up, -RIBBON_DESCENT * height);
        ribbon.head[i] = vertex_along(baseline[i], up, (1 - RIBBON_DESCENT) * height);
    }
    return ribbon;
}

box_t ribbon_hull(const ribbon_t *ribbon) {
    box_t hull = BOX_EMPTY;
    for (uint32_t i = 0; i <= ribbon->steps; i++)
        hull = box_union(hull, segment_hull((segment_t){ribbon->foot[i], ribbon->head[i]}));
    return hull;
}

double ribbon_angle(const ribbon_t *ribbon) {
    vertex_t first = ribbon->foot[0], last = ribbon->foot[ribbon->steps];
    return angle_of(last.y - first.y, last.x - first.x) * 180 / PI;
}

uint32_t ribbon_outline(const ribbon_t *ribbon, vertex_t corners[RIBBON_CORNERS]) {
    uint32_t count = 2 * (ribbon->steps + 1);
    for (uint32_t i = 0; i <= ribbon->steps; i++) {
        corners[i] = ribbon->foot[i];
        corners[count - 1 - i] = ribbon->head[i];
    }
    return count;
}

static convex_t step_of(const ribbon_t *ribbon, uint32_t i) {
    return (convex_t){4, {ribbon->foot[i], ribbon->foot[i + 1], ribbon->head[i + 1], ribbon->head[i]}};
}

static box_t hull_of(const convex_t *convex) {
    box_t hull = BOX_EMPTY;
    for (uint32_t i = 0; i < convex->count; i++)
        hull = box_union(hull, box_around(convex->corner[i].x, convex->corner[i].y));
    return hull;
}

/* Whether all of `other` lies beyond one side of `own`, whose corners run against the clock. */
static bool has_parting_side(const convex_t *own, const convex_t *other, double gap) {
    for (uint32_t i = 0; i < own->count; i++) {
        segment_t side = {own->corner[i], own->corner[(i + 1) % own->count]};
        double least = gap * vertex_distance(side.from, side.to);
        bool beyond = true;
        for (uint32_t j = 0; beyond && j < other->count; j++)
            beyond = -segment_side(side, other->corner[j].x, other->corner[j].y) > least;
        if (beyond) return true;
    }
    return false;
}

static bool meets_convex(const ribbon_t *ribbon, const convex_t *other, double gap) {
    box_t around = box_grow(hull_of(other), gap);
    for (uint32_t i = 0; i < ribbon->steps; i++) {
        convex_t step = step_of(ribbon, i);
        if (!box_overlap(hull_of(&step), around)) continue;
        if (!has_parting_side(&step, other, gap) && !has_parting_side(other, &step, gap)) return true;
    }
    return false;
}

bool ribbons_meet(const ribbon_t *a, const ribbon_t *b, double gap) {
    for (uint32_t i = 0; i < a->steps; i++) {
        convex_t step = step_of(a, i);
        if (meets_convex(b, &step, gap)) return true;
    }
    return false;
}

bool ribbon_meets_segment(const ribbon_t *ribbon, segment_t segment, double gap) {
    return meets_convex(ribbon, &(convex_t){2, {segment.from, segment.to}}, gap);
}
