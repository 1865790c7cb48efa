#include "verify/alone.h"

#include "geometry/mercator.h"
#include "verify/plane.h"

#define TYPED_PRECISION 0.01 /* page units, or the share of a small label: people round what they type */
#define CORNER_REACH 1.01 /* of the offset: a label's corner is a little farther from its dot than a side */

typedef struct {
    const scene_t *scene;
    point_t point;
    label_shape_t shape;
    double tolerance;
} inspected_t;

static bool is_about(const inspected_t *label, double found, double wanted) {
    return fabs(found - wanted) <= label->tolerance;
}

static bool is_about_box(const inspected_t *label, box_t wanted) {
    box_t box = label->shape.box;
    return is_about(label, box.x0, wanted.x0) && is_about(label, box.y0, wanted.y0) &&
           is_about(label, box.x1, wanted.x1) && is_about(label, box.y1, wanted.y1);
}

static defect_t inspect_given_box(const inspected_t *label) {
    const scene_t *scene = label->scene;
    position_t position = label->shape.position;
    bool is_given = position < scene_positions(scene, label->point) &&
                    is_about_box(label, scene->boxes[scene->first_box[label->point] + position]);
    return is_given ? DEFECT_NONE : DEFECT_NOT_GIVEN;
}

/* A ribbon's length is that of its baseline. */
static bool ribbon_has_size(const inspected_t *label, double width, double height) {
    const ribbon_t *ribbon = label->shape.ribbon;
    box_t hull = BOX_EMPTY;
    vertex_t previous = {0, 0};
    double length = 0;
    for (uint32_t i = 0; i <= ribbon->steps; i++) {
        vertex_t base = vertex_between(ribbon->foot[i], ribbon->head[i], RIBBON_DESCENT);
        if (!is_about(label, vertex_distance(ribbon->foot[i], ribbon->head[i]), height)) return false;
        if (i > 0) length += vertex_distance(previous, base);
        previous = base;
        hull = box_union(hull, segment_hull((segment_t){ribbon->foot[i], ribbon->head[i]}));
    }
    return is_about(label, length, width) && is_about_box(label, hull);
}

static bool has_size(const inspected_t *label) {
    const scene_t *scene = label->scene;
    point_t point = label->point;
    if (label->shape.stacked && !scene_stacks(scene, point)) return false;
    double width = label->shape.stacked ? scene->texts.stacked[point].width : scene->sites[point].width;
    double height = label->shape.stacked ? scene->texts.stacked[point].height : scene->sites[point].height;
    if (label->shape.ribbon) return ribbon_has_size(label, width, height);
    box_t box = label->shape.box;
    return is_about(label, box.x1 - box.x0, width) && is_about(label, box.y1 - box.y0, height);
}

/* Along one axis: after the dot (side 1), before it (-1), or centred on it (0). */
static bool is_on_side(const inspected_t *label, double dot, double low, double high, int side) {
    if (side == 0) return is_about(label, low / 2 + high / 2, dot);
    return side > 0 ? low >= dot - label->tolerance : high <= dot + label->tolerance;
}

/* NE, NW, SE, SW, E, W, N, S */
static const int8_t eastward[] = {1, -1, 1, -1, 1, -1, 0, 0}, northward[] = {1, 1, -1, -1, 0, 0, 1, -1};

static bool is_on_sides(const inspected_t *label, int east, int north) {
    vertex_t dot = scene_dot(label->scene, label->point);
    box_t box = label->shape.box;
    return is_on_side(label, dot.x, box.x0, box.x1, east) && is_on_side(label, dot.y, box.y0, box.y1, north);
}

/* A label that has left its positions need not be centred along a side. */
static bool keeps_to_list(const inspected_t *label, const positions_t *list) {
    vertex_t dot = scene_dot(label->scene, label->point);
    box_t box = label->shape.box;
    bool keeps = list->count == 1 && *list->listed == CENTRE;
    for (const position_t *side = list->listed; side < list->listed + list->count; side++)
        keeps |= *side != CENTRE &&
                 (!eastward[*side] || is_on_side(label, dot.x, box.x0, box.x1, eastward[*side])) &&
                 (!northward[*side] || is_on_side(label, dot.y, box.y0, box.y1, northward[*side]));
    return keeps;
}

/* Unless the user asked for it, a label is centred only within its dot. */
static defect_t inspect_centred(const inspected_t *label) {
    const scene_t *scene = label->scene;
    vertex_t corner = {label->shape.box.x0, label->shape.box.y0};
    double radius = scene_symbol(scene, label->point) / 2;
    if (!is_on_sides(label, 0, 0)) return DEFECT_POSITION;
    if (scene_layout(scene, label->point)->positions.is_list) return DEFECT_NONE;
    bool is_within = vertex_distance(corner, scene_dot(scene, label->point)) <= radius + label->tolerance;
    return is_within ? DEFECT_NONE : DEFECT_OWN_DOT;
}

/* How far a label may be from its point without a leader. */
static double reach_without_leader(const layout_t *layout, double symbol) {
    double beside = CORNER_REACH * fmax(layout->offset, 0.75 * symbol);
    return isnan(layout->leader_after) ? beside : fmin(layout->leader_after, fmax(beside, layout->leaders));
}

static defect_t inspect_by_dot(const inspected_t *label) {
    const scene_t *scene = label->scene;
    const layout_t *layout = scene_layout(scene, label->point);
    vertex_t dot = scene_dot(scene, label->point);
    double symbol = scene_symbol(scene, label->point);
    position_t standard = positions_standard(&layout->positions, label->shape.position);
    if (standard == CENTRE) return inspect_centred(label);
    if (plane_covers_circle(label->shape.box, dot, symbol / 2, label->tolerance)) return DEFECT_OWN_DOT;
    if (!label->shape.has_leader && plane_distance_to_box(dot, label->shape.box) >
                                        reach_without_leader(layout, symbol) + label->tolerance)
        return DEFECT_ASTRAY;
    if (layout->positions.is_list && !keeps_to_list(label, &layout->positions)) return DEFECT_SIDE;
    bool is_as_named =
        standard >= NAMED_POSITIONS || is_on_sides(label, eastward[standard], northward[standard]);
    return is_as_named ? DEFECT_NONE : DEFECT_POSITION;
}

static bool is_in_area(const inspected_t *label) {
    const feature_part_t *part = label->scene->stack.feature_parts + label->point;
    const shapes_t *rings = &part->layer->shapes;
    vertex_t middle = plane_middle_of(&label->shape);
    int crossings = 0;
    for (size_t ring = part->shapes.first; ring < part->shapes.end; ring++) {
        for (size_t v = rings->shapes[ring].first; v + 1 < rings->shapes[ring].end; v++) {
            segment_t side = {rings->vertices[v], rings->vertices[v + 1]};
            crossings += plane_winding(side, middle) != 0;
            if (plane_boxes_overlap(segment_hull(side), label->shape.box, 0) &&
                plane_segment_nears(&label->shape, side, 0))
                return false;
        }
    }
    return crossings % 2 == 1;
}

static bool nears_line(const inspected_t *label, const shapes_t *lines, size_t line, double reach) {
    box_t around = box_grow(label->shape.box, reach);
    for (size_t v = lines->shapes[line].first; v + 1 < lines->shapes[line].end; v++) {
        segment_t side = {lines->vertices[v], lines->vertices[v + 1]};
        if (plane_boxes_overlap(segment_hull(side), around, 0) &&
            plane_distance_to_label(&label->shape, side) <= reach)
            return true;
    }
    return false;
}

/* Its own stretch of the line comes first, but any line of its feature will do. */
static bool is_along_line(const inspected_t *label) {
    const feature_part_t *part = label->scene->stack.feature_parts + label->point;
    const shapes_t *lines = &part->layer->merged_lines;
    double height = label->scene->sites[label->point].height;
    double reach = 1.1 * height + part->layer->scene.layout.offset + part->layer->looks.stroke_width / 2;
    for (size_t line = part->shapes.first;
         line < lines->shape_count && lines->shapes[line].feature == part->feature; line++)
        if (nears_line(label, lines, line, reach)) return true;
    for (size_t line = part->shapes.first; line > 0 && lines->shapes[line - 1].feature == part->feature;
         line--)
        if (nears_line(label, lines, line - 1, reach)) return true;
    return false;
}

static defect_t inspect_leader(const inspected_t *label, segment_t leader) {
    box_t box = label->shape.box;
    bool is_within = plane_boxes_overlap(box, box_around(leader.to.x, leader.to.y), label->tolerance);
    if (is_within || !(plane_distance_to_box(leader.to, box) <= label->tolerance)) return DEFECT_LEADER_LOOSE;
    double reach = scene_layout(label->scene, label->point)->leaders;
    bool is_beside = label->shape.position != HIDDEN; /* it is as far as --offset puts it */
    return !is_beside && vertex_distance(leader.from, leader.to) > reach + label->tolerance
               ? DEFECT_LEADER_LONG
               : DEFECT_NONE;
}

static defect_t inspect_by_feature(const inspected_t *label) {
    if (!has_size(label)) return DEFECT_SIZE;
    switch (scene_kind_traits(label->scene, label->point)->labels) {
    case SHAPE_POINT:
        return inspect_by_dot(label);
    case SHAPE_LINE:
        return is_along_line(label) ? DEFECT_NONE : DEFECT_LINE;
    default:
        return label->shape.has_leader || is_in_area(label) ? DEFECT_NONE : DEFECT_AREA;
    }
}

static bool fits_level(const inspected_t *label, level_t level) {
    zoom_t zoom = label->scene->page.zoom;
    double width = label->shape.box.x1 - label->shape.box.x0;
    return level >= zoom.first && level <= zoom.last && width <= ldexp(WORLD_SIDE, level);
}

static double tolerance_for(box_t box) {
    double width = box.x1 - box.x0, height = box.y1 - box.y0, side = width < height ? width : height;
    return TYPED_PRECISION * (side < 1 ? side : 1) + plane_slack(box);
}

static defect_t inspect_shown(const scene_t *scene, const placed_t *placed, point_t point) {
    if (scene->flaw[point]) return DEFECT_NO_FEATURE;
    inspected_t label = {.scene = scene, .point = point, .shape = placed_shape(placed, point)};
    label.tolerance = tolerance_for(label.shape.box);
    defect_t defect = scene->boxes ? inspect_given_box(&label) : inspect_by_feature(&label);
    if (!defect && label.shape.has_leader)
        defect = inspect_leader(&label, placed_leader(placed, scene, point));
    if (defect) return defect;
    if (scene->page.framed &&
        !box_contains(box_grow(scene->page.frame, plane_slack(label.shape.box)), label.shape.box))
        return DEFECT_FRAME;
    if (scene_is_pinned(scene, point) &&
        (label.shape.position != scene->constraints.pin[point] || label.shape.stacked))
        return DEFECT_PIN;
    if (scene->page.zoom.on && !fits_level(&label, placed->traits[point].level)) return DEFECT_LEVEL;
    return DEFECT_NONE;
}

void inspect_alone(const inspection_t *inspection) {
    const scene_t *scene = inspection->scene;
#pragma omp parallel for num_threads(inspection->threads)                                                    \
    schedule(dynamic, 4096) if (scene->points > FEW_LABELS)
    for (point_t p = 0; p < scene->points; p++) {
        if (placed_is_shown(inspection->placed, p))
            verdict_note(inspection->verdict, p, inspect_shown(scene, inspection->placed, p), NO_POINT);
        else if (inspection->must_show && inspection->must_show[p])
            verdict_note(inspection->verdict, p, DEFECT_HIDDEN, NO_POINT);
    }
}
