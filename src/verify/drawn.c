#include "verify/drawn.h"

#include <stdlib.h>

#include "verify/plane.h"

/* A dot or one side of a shape, on its way past the labels near it. */
typedef struct {
    const inspection_t *inspection;
    const layer_t *layer; /* of an obstacle; may be NULL */
    bool solid;           /* the side is of an area, which leaders may not enter */
    segment_t side;
    box_t square;  /* of a dot */
    point_t owner; /* of a dot; NO_POINT for an obstacle */
} mark_t;

/* The areas of a layer are no obstacle to the labels that stand for them. */
static bool stands_for(const scene_t *scene, point_t point, const layer_t *layer) {
    const feature_part_t *parts = scene->stack.feature_parts;
    return parts && parts[point].layer == layer && parts[point].radius > 0;
}

static void meet_side(void *user, uint32_t point) {
    const mark_t *mark = user;
    const scene_t *scene = mark->inspection->scene;
    const placed_t *placed = mark->inspection->placed;
    label_shape_t label = placed_shape(placed, point);
    if (plane_segment_nears(&label, mark->side, scene_layout(scene, point)->padding / 2))
        verdict_note(mark->inspection->verdict, point, DEFECT_OBSTACLE, NO_POINT);
    if (label.has_leader && mark->solid && !stands_for(scene, point, mark->layer) &&
        plane_segments_cross(placed_leader(placed, scene, point), mark->side, plane_slack(label.box)))
        verdict_note(mark->inspection->verdict, point, DEFECT_LEADER_OBSTACLE, NO_POINT);
}

/* Points on the very same spot share one dot. */
static bool is_centred_on(const inspection_t *inspection, point_t point, point_t other) {
    const scene_t *scene = inspection->scene;
    return scene_is_centre(scene, point, inspection->placed->traits[point].position) &&
           vertex_distance(scene_dot(scene, point), scene_dot(scene, other)) == 0;
}

/* A label stands just off its own dot, so only an obstacle's dot gets padding. */
static void meet_dot(void *user, uint32_t point) {
    const mark_t *mark = user;
    const inspection_t *inspection = mark->inspection;
    if (point == mark->owner) return;
    label_shape_t label = placed_shape(inspection->placed, point);
    bool is_obstacle = mark->owner == NO_POINT;
    if (!is_obstacle && is_centred_on(inspection, point, mark->owner)) return;
    double gap = is_obstacle ? scene_layout(inspection->scene, point)->padding / 2 : 0;
    bool covers = plane_labels_near(&label, &(label_shape_t){.box = mark->square}, gap);
    if (covers && !is_obstacle &&
        scene_layout(inspection->scene, point)->leaders > 0) /* it sees dots as round */
        covers =
            plane_covers_circle(label.box, scene_dot(inspection->scene, mark->owner),
                                scene_symbol(inspection->scene, mark->owner) / 2, plane_slack(label.box));
    if (covers)
        verdict_note(inspection->verdict, point, is_obstacle ? DEFECT_OBSTACLE : DEFECT_DOT, mark->owner);
}

static void pass_dot(const grid_t *labels, mark_t mark, vertex_t place, double size) {
    mark.square = box_grow(box_around(place.x, place.y), size / 2);
    grid_search(labels, mark.square, meet_dot, &mark);
}

static bool dot_stays(const scene_t *scene, point_t point) {
    const layout_t *layout = scene_layout(scene, point);
    bool is_drawn = layout->draws_unlabelled || (layout->leaders > 0 && !scene->flaw[point]);
    bool is_seen = layout->leaders > 0 || layout->symbol_size > 0 || scene_symbol(scene, point) > 0;
    return is_drawn && is_seen && scene_has_dot(scene, point) && !isnan(scene->sites[point].x);
}

static void inspect_dots(const inspection_t *inspection, const grid_t *labels) {
    const scene_t *scene = inspection->scene;
    if (!scene->sites || (!scene->stack.layers && !layout_keeps_dots(&scene->layout))) return;
    for (point_t p = 0; p < scene->points; p++)
        if (dot_stays(scene, p))
            pass_dot(labels, (mark_t){.inspection = inspection, .owner = p}, scene_dot(scene, p),
                     scene_symbol(scene, p));
}

/* The middle of a label, and how many solid areas it lies in. */
typedef struct {
    vertex_t at;
    point_t point;
    int winding;
} middle_t;

typedef struct {
    const inspection_t *inspection;
    const grid_t *labels;
    middle_t *middles; /* from the lowest up */
    size_t count;
} obstacle_pass_t;

static int compare_heights(const void *a, const void *b) {
    const middle_t *first = a, *second = b;
    if (first->at.y != second->at.y) return first->at.y < second->at.y ? -1 : 1;
    return (first->point > second->point) - (first->point < second->point);
}

static bool list_middles(obstacle_pass_t *pass) {
    pass->middles = malloc(((size_t)pass->labels->count + 1) * sizeof *pass->middles);
    if (!pass->middles) return false;
    for (point_t p = 0; p < pass->labels->count; p++) {
        if (box_is_empty(pass->labels->box[p])) continue;
        label_shape_t label = placed_shape(pass->inspection->placed, p);
        pass->middles[pass->count++] = (middle_t){.at = plane_middle_of(&label), .point = p};
    }
    qsort(pass->middles, pass->count, sizeof *pass->middles, compare_heights);
    return true;
}

static void wind_around_middles(const obstacle_pass_t *pass, const mark_t *mark, int sign) {
    box_t hull = segment_hull(mark->side);
    size_t first = 0;
    for (size_t end = pass->count; first < end;) {
        size_t half = first + (end - first) / 2;
        if (pass->middles[half].at.y < hull.y0)
            first = half + 1;
        else
            end = half;
    }
    for (middle_t *middle = pass->middles + first;
         middle < pass->middles + pass->count && middle->at.y <= hull.y1; middle++)
        if (!stands_for(pass->inspection->scene, middle->point, mark->layer))
            middle->winding += sign * plane_winding(mark->side, middle->at);
}

/* 1 if a ring's inside, which for a hole is the land around it, lies to its left; else -1. */
static int sign_of(const shapes_t *shapes, const shape_t *ring) {
    const vertex_t *first = shapes->vertices + ring->first;
    double area = 0;
    for (const vertex_t *v = first; v + 1 < shapes->vertices + ring->end; v++)
        area += (v[0].x - first->x) * (v[1].y - first->y) - (v[1].x - first->x) * (v[0].y - first->y);
    return (area > 0) == (ring->kind == SHAPE_SHELL) ? 1 : -1;
}

static bool pass_shapes(obstacle_pass_t *pass, const shapes_t *shapes, const layer_t *layer) {
    const scene_t *scene = pass->inspection->scene;
    for (size_t number = 0; number < shapes->shape_count; number++) {
        const shape_t *shape = shapes->shapes + number;
        mark_t mark = {.inspection = pass->inspection, .layer = layer, .owner = NO_POINT};
        mark.solid = shape->kind >= SHAPE_SHELL && (!layer || layer->hindrance == HINDRANCE_AREA);
        if (mark.solid && !pass->middles && !list_middles(pass)) return false;
        if (shape->end == shape->first + 1)
            pass_dot(pass->labels, mark, shapes->vertices[shape->first],
                     layer ? scene_symbol(&layer->scene, shape->feature) : scene->layout.symbol_size);
        int sign = mark.solid ? sign_of(shapes, shape) : 0;
        for (size_t v = shape->first; v + 1 < shape->end; v++) {
            mark.side = (segment_t){shapes->vertices[v], shapes->vertices[v + 1]};
            grid_search(pass->labels, segment_hull(mark.side), meet_side, &mark);
            if (mark.solid) wind_around_middles(pass, &mark, sign);
        }
    }
    return true;
}

bool inspect_drawn(const inspection_t *inspection, const grid_t *labels) {
    const scene_t *scene = inspection->scene;
    obstacle_pass_t pass = {.inspection = inspection, .labels = labels};
    bool ok = pass_shapes(&pass, &scene->obstacles, NULL);
    for (uint32_t i = 0; ok && i < scene->stack.layer_count; i++) {
        const layer_t *layer = scene->stack.layers + i;
        if (layer->hindrance == HINDRANCE_AREA || layer->hindrance == HINDRANCE_OUTLINE)
            ok = pass_shapes(&pass, &layer->shapes, layer);
    }
    for (size_t i = 0; ok && i < pass.count; i++)
        if (pass.middles[i].winding > 0)
            verdict_note(inspection->verdict, pass.middles[i].point, DEFECT_OBSTACLE, NO_POINT);
    free(pass.middles);
    inspect_dots(inspection, labels);
    return ok;
}
