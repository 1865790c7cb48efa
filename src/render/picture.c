#include "render/picture.h"

#include <math.h>

#include "candidates/label_index.h"
#include "render/lettering.h"
#include "render/svg.h"

enum {
    LEADER = 0x6e7781,
    SYMBOL = 0x1b5e9b,
    UNLABELLED = 0xa9b4bf,
    ALARM = 0xd1242f,
    OUTLINE = 0x8c959f,
    LAND = 0xd5e6f3,
    SHORE = 0x7fa8c9
};
enum { LARGEST_PNG = 16384 }; /* pixels on a side */

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    label_index_t labels; /* only if overlaps are to be marked */
    const position_t *choice;
    bool marked;
    style_t style;
    box_t view;
    double scale;
    canvas_t *canvas;
    lettering_t lettering;
} drawing_t;

static vertex_t on_canvas(const drawing_t *drawing, double x, double y) {
    return (vertex_t){(x - drawing->view.x0) * drawing->scale, (drawing->view.y1 - y) * drawing->scale};
}

static void add_vertex(const drawing_t *drawing, double x, double y, bool first) {
    vertex_t at = on_canvas(drawing, x, y);
    drawing->canvas->vertex(drawing->canvas, at.x, at.y, first);
}

static void draw_dot(const drawing_t *drawing, double x, double y, double size, double least_radius,
                     uint32_t colour) {
    vertex_t at = on_canvas(drawing, x, y);
    if (!isnan(at.x))
        drawing->canvas->dot(drawing->canvas, at.x, at.y, size > 0 ? size * drawing->scale / 2 : least_radius,
                             colour);
}

static void draw_obstacles(const drawing_t *drawing) {
    const obstacles_t *obstacles = &drawing->scene->obstacles;
    for (size_t s = 0; s < obstacles->shape_count; s++) {
        const shape_t *shape = obstacles->shapes + s;
        if (shape->kind == SHAPE_POINT) {
            draw_dot(drawing, obstacles->vertices[shape->first].x, obstacles->vertices[shape->first].y,
                     drawing->scene->layout.symbol_size, 1.5, SHORE);
            continue;
        }
        for (size_t v = shape->first; v < shape->end; v++)
            add_vertex(drawing, obstacles->vertices[v].x, obstacles->vertices[v].y, v == shape->first);
        bool area = shape->kind != SHAPE_LINE;
        if (!area || s + 1 == obstacles->shape_count || shape[1].kind != SHAPE_HOLE)
            drawing->canvas->paint(drawing->canvas, (paint_t){area ? LAND : NO_PAINT, SHORE, 1, 1}, area);
    }
}

static void draw_symbol(const drawing_t *drawing, point_t p) {
    const scene_t *scene = drawing->scene;
    bool hidden = drawing->choice[p] == HIDDEN;
    uint32_t colour = !hidden ? SYMBOL : drawing->marked ? ALARM : UNLABELLED;
    if (hidden && !drawing->marked && !scene->layout.draws_unlabelled) return;
    if (scene->sites) {
        draw_dot(drawing, scene->sites[p].x, scene->sites[p].y, scene_symbol(scene, p), 1, colour);
    } else if (hidden && scene_positions(scene, p)) {
        box_t hull = candidates_hull(drawing->candidates, p, mask_below(scene_positions(scene, p)));
        draw_dot(drawing, (hull.x0 + hull.x1) / 2, (hull.y0 + hull.y1) / 2, scene->layout.symbol_size, 1.5,
                 colour);
    }
}

/* Lines are flush with the side that the point is on. */
static double flush_of(const scene_t *scene, point_t p, const figure_t *figure) {
    if (!scene->sites) return 0.5;
    return scene->sites[p].x <= figure->box.x0 ? 0 : scene->sites[p].x >= figure->box.x1 ? 1 : 0.5;
}

/* Text that was not measured is made to fit its box. */
static void draw_text(const drawing_t *drawing, point_t p, uint32_t colour, double rim) {
    const scene_t *scene = drawing->scene;
    figure_t figure = candidates_figure(drawing->candidates, p, drawing->choice[p]);
    const char *text = figure.stacked ? scene->stacked[p].text : scene_text(scene, p);
    box_t box = figure.box;
    double width = (box.x1 - box.x0) * drawing->scale, height = (box.y1 - box.y0) * drawing->scale;
    vertex_t at = on_canvas(drawing, box.x0, box.y1);
    double size = scene->measured ? scene->font_size[p] * drawing->scale : 0;
    if (!scene->measured) {
        text_size_t whole = lettering_measure(&drawing->lettering, text);
        size = fmin(width / whole.width, height / whole.height);
        at.y += (height - size * whole.height) / 2;
    }
    for (measured_line_t line = {.rest = text}; lettering_next_line(&drawing->lettering, &line);
         at.y += size * line.size.height) {
        double left = at.x + (width - size * line.size.width) * flush_of(scene, p, &figure);
        text_line_t drawn = {line.text,
                             line.length,
                             left + size * line.size.centre,
                             at.y + size * line.size.baseline,
                             size,
                             size * line.size.advance,
                             colour,
                             rim};
        if (line.length) drawing->canvas->text(drawing->canvas, &drawn);
    }
}

static bool is_overlapped(const drawing_t *drawing, point_t p) {
    if (!drawing->labels.count) return false;
    point_t blocker = 0;
    blockers_t blockers = label_index_blockers(&drawing->labels, p, drawing->choice[p]);
    return blockers_next(&blockers, &blocker);
}

static void draw_label(const drawing_t *drawing, point_t p) {
    const scene_t *scene = drawing->scene;
    box_t box = candidates_box(drawing->candidates, p, drawing->choice[p]);
    bool has_text = *scene_text(scene, p), alarm = is_overlapped(drawing, p);
    if (drawing->marked || !has_text) {
        for (int i = 0; i < 4; i++)
            add_vertex(drawing, i == 0 || i == 3 ? box.x0 : box.x1, i < 2 ? box.y0 : box.y1, i == 0);
        drawing->canvas->paint(drawing->canvas,
                               (paint_t){alarm ? ALARM : OUTLINE, alarm ? ALARM : OUTLINE, 0.15, 0.5}, true);
    }
    uint32_t ink = drawing->style.colours ? drawing->style.colours[p] : drawing->style.colour;
    if (has_text) draw_text(drawing, p, alarm ? ALARM : ink, 0);
}

static void draw_leader(const drawing_t *drawing, point_t p) {
    figure_t figure = candidates_figure(drawing->candidates, p, drawing->choice[p]);
    if (!figure.has_leader) return;
    segment_t leader = candidates_leader(drawing->candidates, p, figure.box);
    add_vertex(drawing, leader.from.x, leader.from.y, true);
    add_vertex(drawing, leader.to.x, leader.to.y, false);
    drawing->canvas->paint(drawing->canvas, (paint_t){NO_PAINT, LEADER, 1, 0.6}, false);
}

/* All halos lie under all that belongs to a label, so that none rubs out a neighbour. */
static void draw(const drawing_t *drawing) {
    const position_t *choice = drawing->choice;
    uint32_t points = drawing->scene->points;
    draw_obstacles(drawing);
    for (point_t p = 0; p < points; p++)
        if (choice[p] == HIDDEN) draw_symbol(drawing, p);
    for (point_t p = 0; drawing->style.halo > 0 && p < points; p++)
        if (choice[p] != HIDDEN)
            draw_text(drawing, p, drawing->style.halo_colour, drawing->style.halo * drawing->scale);
    for (point_t p = 0; drawing->candidates->has_leaders && p < points; p++)
        if (choice[p] != HIDDEN) draw_leader(drawing, p);
    for (point_t p = 0; p < points; p++)
        if (choice[p] != HIDDEN) draw_symbol(drawing, p);
    for (point_t p = 0; p < points; p++)
        if (choice[p] != HIDDEN) draw_label(drawing, p);
}

/* A frame is drawn at its own size. Without one the picture holds all candidates, at a size that can be
 * looked at. */
static void choose_view(drawing_t *drawing) {
    const scene_t *scene = drawing->scene;
    drawing->view = scene->framed ? scene->frame : BOX_EMPTY;
    for (point_t p = 0; !scene->framed && p < scene->points; p++) {
        if (scene->sites && isnan(scene->sites[p].x)) continue;
        mask_t all = mask_below(candidates_count(drawing->candidates, p));
        drawing->view = box_union(drawing->view, candidates_hull(drawing->candidates, p, all));
        if (scene->sites)
            drawing->view = box_union(drawing->view, box_around(scene->sites[p].x, scene->sites[p].y));
    }
    if (!(drawing->view.x0 < drawing->view.x1)) drawing->view = (box_t){0, 0, 100, 100};
    double side = fmax(drawing->view.x1 - drawing->view.x0, drawing->view.y1 - drawing->view.y0);
    if (!scene->framed) drawing->view = box_grow(drawing->view, side / 100);
    drawing->scale = scene->framed ? 1 : fmin(fmax(side, 800), 8000) / side;
}

static void pass_bytes(void *sink, const void *bytes, size_t size) {
    sink_bytes(sink, bytes, size);
}

static bool draw_with_cairo(drawing_t *drawing, bool pdf, vertex_t size, sink_t *sink, fault_t *fault) {
    if (!pdf && fmax(size.x, size.y) > LARGEST_PNG)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "%s: a PNG has at most %d pixels on a side; use a smaller --size, or .svg or .pdf",
                    sink->path, LARGEST_PNG);
    const text_module_t *module = drawing->lettering.module;
    drawing->canvas = module->open_canvas(drawing->lettering.font, pdf, size.x, size.y, pass_bytes, sink);
    if (!drawing->canvas) return false;
    draw(drawing);
    const char *cause = module->close_canvas(drawing->canvas);
    return !cause || FAIL(fault, PLACARD_IO_ERROR, "%s: cannot draw: %s", sink->path, cause);
}

static bool draw_as(drawing_t *drawing, picture_format_t format, sink_t *sink, fault_t *fault) {
    bool needs_font = format != PICTURE_SVG || drawing->scene->measured;
    if (needs_font && !lettering_open(&drawing->lettering, drawing->scene->font_name, sink->path, fault))
        return false;
    choose_view(drawing);
    vertex_t size = on_canvas(drawing, drawing->view.x1, drawing->view.y0);
    if (format != PICTURE_SVG) return draw_with_cairo(drawing, format == PICTURE_PDF, size, sink, fault);
    svg_t svg;
    svg_open(&svg, sink, size.x, size.y, &drawing->lettering.face);
    drawing->canvas = &svg.canvas;
    draw(drawing);
    svg_close(&svg);
    drawing->canvas = NULL;
    return true;
}

bool picture_write(const labelled_t *labelled, picture_format_t format, const style_options_t *options,
                   sink_t *sink, const context_t *context) {
    drawing_t drawing = {.scene = labelled->scene,
                         .candidates = labelled->candidates,
                         .choice = labelled->choice,
                         .marked = options->marked};
    bool ok = style_read(&drawing.style, options, drawing.scene, context->fault);
    if (ok && drawing.marked && labelled->overlapping)
        ok = label_index_build(&drawing.labels, drawing.candidates, drawing.choice, context->threads);
    if (ok) ok = draw_as(&drawing, format, sink, context->fault);
    label_index_free(&drawing.labels);
    lettering_close(&drawing.lettering);
    pool_release(&drawing.style.pool);
    return ok;
}
