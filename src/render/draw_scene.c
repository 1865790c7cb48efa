/* What a picture shows, from the bottom up. */
#include "render/drawing.h"

enum {
    LEADER = 0x6e7781,
    UNLABELLED = 0xa9b4bf,
    ALARM = 0xd1242f,
    OUTLINE = 0x8c959f,
    WATER = 0xd5e6f3,
    SHORE = 0x7fa8c9
};

static void add_path(const drawing_t *drawing, const vertex_t *vertices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vertex_t at = on_canvas(drawing, vertices[i]);
        drawing->canvas->vertex(drawing->canvas, at.x, at.y, i == 0);
    }
}

static void draw_dot(const drawing_t *drawing, vertex_t place, double size, double least_radius,
                     uint32_t colour) {
    vertex_t at = on_canvas(drawing, place);
    if (!isnan(at.x) && colour != NO_PAINT)
        drawing->canvas->dot(drawing->canvas, at.x, at.y, size > 0 ? size * drawing->scale / 2 : least_radius,
                             colour);
}

/* An area is painted after its last hole. */
static void draw_shape(const drawing_t *drawing, const shapes_t *shapes, size_t number, paint_t paint) {
    const shape_t *shape = shapes->shapes + number;
    bool is_area = shape->kind != SHAPE_LINE;
    add_path(drawing, shapes->vertices + shape->first, shape->end - shape->first);
    if (is_area && number + 1 < shapes->shape_count && shape[1].kind == SHAPE_HOLE) return;
    if (!is_area && paint.stroke == NO_PAINT) paint.stroke = paint.fill;
    if (!is_area) paint.fill = NO_PAINT;
    drawing->canvas->paint(drawing->canvas, paint, is_area);
}

static void draw_obstacles(const drawing_t *drawing) {
    const shapes_t *obstacles = &drawing->scene->obstacles;
    for (size_t s = 0; s < obstacles->shape_count; s++) {
        if (obstacles->shapes[s].kind == SHAPE_POINT)
            draw_dot(drawing, obstacles->vertices[obstacles->shapes[s].first],
                     drawing->scene->layout.symbol_size, 1.5, SHORE);
        else
            draw_shape(drawing, obstacles, s, (paint_t){WATER, SHORE, 1, 1});
    }
}

/* The dots of a labelled layer come with its labels. */
static void draw_layer(const drawing_t *drawing, const layer_t *layer, const style_t *style) {
    const shapes_t *shapes = &layer->shapes;
    for (size_t s = 0; s < shapes->shape_count; s++) {
        const shape_t *shape = shapes->shapes + s;
        paint_t paint = {colour_of(&style->fill, shape->feature), colour_of(&style->stroke, shape->feature),
                         1, layer->looks.stroke_width};
        if (shape->kind != SHAPE_POINT)
            draw_shape(drawing, shapes, s, paint);
        else if (!layer->labelled)
            draw_dot(drawing, shapes->vertices[shape->first], scene_symbol(&layer->scene, shape->feature), 1,
                     colour_of(&style->dot, shape->feature));
    }
}

static bool is_centred(const drawing_t *drawing, point_t p) {
    return placed_is_shown(drawing->placed, p) &&
           scene_is_centre(drawing->scene, p, drawing->placed->traits[p].position);
}

/* A dot that is no higher than the label on it would only blot the letters. */
static bool label_replaces_dot(const drawing_t *drawing, point_t p) {
    if (!is_centred(drawing, p)) return false;
    return scene_symbol(drawing->scene, p) <= drawing->placed->box[p].y1 - drawing->placed->box[p].y0;
}

/* By its luma, with the weights of ITU-R BT.601. */
static bool is_dark(uint32_t colour) {
    return colour != NO_PAINT &&
           299 * (colour >> 16) + 587 * (colour >> 8 & 0xff) + 114 * (colour & 0xff) < 128000;
}

/* The usual ink is white within a dark bubble. */
static uint32_t ink_of(const drawing_t *drawing, point_t p, point_t feature) {
    const style_t *style = &pen_of(drawing, p)->style;
    uint32_t ink = colour_of(&style->ink, feature);
    box_t box = drawing->placed->box[p];
    bool is_within = is_centred(drawing, p) && box.x1 - box.x0 <= scene_symbol(drawing->scene, p);
    return is_within && ink == STYLE_INK && is_dark(colour_of(&style->dot, feature)) ? 0xffffff : ink;
}

static void draw_symbol(const drawing_t *drawing, point_t p) {
    point_t feature = p;
    const scene_t *scene = drawing->scene, *source = scene_source(scene, &feature);
    const style_t *style = &pen_of(drawing, p)->style;
    bool hidden = !placed_is_shown(drawing->placed, p);
    uint32_t colour = colour_of(&style->dot, feature);
    if (hidden && !style->dot.each) colour = UNLABELLED;
    if (hidden && drawing->marked) colour = ALARM;
    bool has_dot = scene_has_dot(scene, p) && (!hidden || source->layout.draws_unlabelled);
    if ((!has_dot && !(hidden && drawing->marked)) || label_replaces_dot(drawing, p)) return;
    if (scene->sites) {
        draw_dot(drawing, (vertex_t){scene->sites[p].x, scene->sites[p].y}, scene_symbol(scene, p), 1,
                 colour);
    } else if (hidden && scene_positions(scene, p)) {
        box_t hull = scene_boxes_hull(scene, p);
        draw_dot(drawing, (vertex_t){(hull.x0 + hull.x1) / 2, (hull.y0 + hull.y1) / 2},
                 scene->layout.symbol_size, 1.5, colour);
    }
}

static void draw_label(const drawing_t *drawing, point_t p) {
    point_t feature = p;
    const scene_t *source = scene_source(drawing->scene, &feature);
    bool has_text = *scene_text(source, feature),
         alarm = drawing->placed->traits[p].overlapped && drawing->marked;
    if (drawing->marked || !has_text) {
        label_shape_t shape = placed_shape(drawing->placed, p);
        ribbon_t outline = label_shape_outline(&shape);
        vertex_t corners[RIBBON_CORNERS];
        add_path(drawing, corners, ribbon_outline(&outline, corners));
        drawing->canvas->paint(drawing->canvas,
                               (paint_t){alarm ? ALARM : OUTLINE, alarm ? ALARM : OUTLINE, 0.15, 0.5}, true);
    }
    if (has_text) draw_text(drawing, p, alarm ? ALARM : ink_of(drawing, p, feature), 0);
}

static void draw_halo(const drawing_t *drawing, point_t p) {
    const style_t *style = &pen_of(drawing, p)->style;
    if (style->halo > 0) draw_text(drawing, p, style->halo_colour, style->halo * drawing->scale);
}

static void draw_leader(const drawing_t *drawing, point_t p) {
    if (!drawing->placed->traits[p].has_leader) return;
    segment_t leader = placed_leader(drawing->placed, drawing->scene, p);
    add_path(drawing, (vertex_t[]){leader.from, leader.to}, 2);
    drawing->canvas->paint(drawing->canvas, (paint_t){NO_PAINT, LEADER, 1, 0.6}, false);
}

static void draw_for_shown(const drawing_t *drawing, void (*draw)(const drawing_t *drawing, point_t p)) {
    for (point_t p = 0; p < drawing->scene->points; p++)
        if (placed_is_shown(drawing->placed, p)) draw(drawing, p);
}

/* All halos lie under all that belongs to a label, so that none rubs out a neighbour. */
void draw_scene(const drawing_t *drawing) {
    const scene_t *scene = drawing->scene;
    for (uint32_t i = 0; i < drawing->layer_count; i++)
        draw_layer(drawing, drawing->layers + i, &drawing->pens[i].style);
    draw_obstacles(drawing);
    for (point_t p = 0; p < scene->points; p++)
        if (!placed_is_shown(drawing->placed, p)) draw_symbol(drawing, p);
    draw_for_shown(drawing, draw_halo);
    if (drawing->placed->leader_end) draw_for_shown(drawing, draw_leader);
    draw_for_shown(drawing, draw_symbol);
    draw_for_shown(drawing, draw_label);
}
