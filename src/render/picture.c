#include "render/picture.h"

#include <math.h>

#include "base/module.h"
#include "render/drawing.h"
#include "render/svg.h"

enum { LARGEST_PNG = 16384 }; /* pixels on a side */

/* Where a point's label could stand without a leader, so that the view does not depend on where it does. */
static box_t room_around(const scene_t *scene, point_t point) {
    if (!scene->sites) return scene_boxes_hull(scene, point);
    site_t site = scene->sites[point];
    if (isnan(site.x)) return BOX_EMPTY;
    box_t room = {site.x - site.width, site.y - site.height, site.x + site.width, site.y + site.height};
    return box_grow(room, fmax(scene->layout.offset, scene_symbol(scene, point)));
}

/* A frame is drawn at its own size. Without one the picture holds all points and labels, at a size that can
 * be looked at. */
static void choose_view(drawing_t *drawing) {
    const scene_t *scene = drawing->scene;
    drawing->view = scene->page.framed ? scene->page.frame : BOX_EMPTY;
    for (point_t p = 0; !scene->page.framed && p < scene->points; p++) {
        drawing->view = box_union(drawing->view, room_around(scene, p));
        if (placed_is_shown(drawing->placed, p))
            drawing->view = box_union(drawing->view, drawing->placed->box[p]);
    }
    if (!(drawing->view.x0 < drawing->view.x1)) drawing->view = (box_t){0, 0, 100, 100};
    double side = fmax(drawing->view.x1 - drawing->view.x0, drawing->view.y1 - drawing->view.y0);
    if (!scene->page.framed) drawing->view = box_grow(drawing->view, side / 100);
    drawing->scale = scene->page.framed ? 1 : fmin(fmax(side, 800), 8000) / side;
}

static void pass_bytes(void *sink, const void *bytes, size_t size) {
    sink_bytes(sink, bytes, size);
}

static bool draw_with_cairo(drawing_t *drawing, bool pdf, vertex_t size, uint32_t background, sink_t *sink,
                            fault_t *fault) {
    if (!pdf && fmax(size.x, size.y) > LARGEST_PNG)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "%s: a PNG has at most %d pixels on a side; use a smaller --size, or .svg or .pdf",
                    sink->path, LARGEST_PNG);
    const text_module_t *module = module_load("text", sink->path, "Pango and Cairo", fault);
    drawing->canvas = module ? module->open_canvas(pdf, size.x, size.y, background, pass_bytes, sink) : NULL;
    if (!drawing->canvas) return false;
    draw_scene(drawing);
    const char *cause = module->close_canvas(drawing->canvas);
    return !cause || FAIL(fault, PLACARD_IO_ERROR, "%s: cannot draw: %s", sink->path, cause);
}

static bool draw_as(drawing_t *drawing, picture_format_t format, uint32_t background, sink_t *sink,
                    fault_t *fault) {
    choose_view(drawing);
    vertex_t size = on_canvas(drawing, (vertex_t){drawing->view.x1, drawing->view.y0});
    if (format != PICTURE_SVG)
        return draw_with_cairo(drawing, format == PICTURE_PDF, size, background, sink, fault);
    svg_t svg;
    svg_open(&svg, sink, size.x, size.y, background, &drawing->pens->lettering.face);
    drawing->canvas = &svg.canvas;
    draw_scene(drawing);
    svg_close(&svg);
    drawing->canvas = NULL;
    return true;
}

static bool open_pen(pen_t *pen, const layer_t *layer, picture_format_t format, const char *path,
                     fault_t *fault) {
    bool needs_font = layer->labelled && (format != PICTURE_SVG || layer->scene.texts.measured);
    if (!style_read(&pen->style, &layer->looks, &layer->scene, fault)) return false;
    return !needs_font || lettering_open(&pen->lettering, layer->scene.texts.font_name, path, fault);
}

bool picture_write(const scene_t *scene, const placed_t *placed, picture_format_t format,
                   const picture_options_t *options, sink_t *sink, const context_t *context) {
    const layer_t only = {.scene = *scene, .labelled = true, .looks = options->looks, .shapes = scene->drawn};
    uint32_t pens = scene->stack.layers ? scene->stack.layer_count : 1, background = 0;
    pool_t pool = {0};
    drawing_t drawing = {.scene = scene,
                         .placed = placed,
                         .marked = options->marked,
                         .layers = scene->stack.layers ? scene->stack.layers : &only,
                         .layer_count = pens,
                         .pens = POOL_ARRAY(&pool, pen_t, pens)};
    if (!drawing.pens) return false;
    bool ok = style_read_background(options->background, &background, context->fault);
    for (uint32_t i = 0; ok && i < pens; i++)
        ok = open_pen(drawing.pens + i, drawing.layers + i, format, sink->path, context->fault);
    if (ok) ok = draw_as(&drawing, format, background, sink, context->fault);
    for (uint32_t i = 0; i < pens; i++) {
        lettering_close(&drawing.pens[i].lettering);
        pool_release(&drawing.pens[i].style.pool);
    }
    pool_release(&pool);
    return ok;
}
