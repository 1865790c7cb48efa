#include "map/picture.h"

#include <math.h>

#include "map/lettering.h"
#include "map/svg.h"

enum {
    INK = 0x1f2328,
    SYMBOL = 0x1b5e9b,
    UNLABELLED = 0xa9b4bf,
    ALARM = 0xd1242f,
    OUTLINE = 0x8c959f,
    LAND = 0xd5e6f3,
    SHORE = 0x7fa8c9
};
enum { LARGEST_PNG = 16384 }; /* pixels on a side */

typedef struct {
    const map_t *map;
    const problem_t *problem;
    const position_t *choice;
    bool marked;
    box_t view;
    double scale;
    canvas_t *canvas;
    lettering_t lettering;
} scene_t;

static vertex_t on_canvas(const scene_t *scene, double x, double y) {
    return (vertex_t){(x - scene->view.x0) * scene->scale, (scene->view.y1 - y) * scene->scale};
}

static void add_vertex(const scene_t *scene, double x, double y, bool first) {
    vertex_t at = on_canvas(scene, x, y);
    scene->canvas->vertex(scene->canvas, at.x, at.y, first);
}

static void draw_dot(const scene_t *scene, double x, double y, double least_radius, uint32_t colour) {
    vertex_t at = on_canvas(scene, x, y);
    if (!isnan(at.x))
        scene->canvas->dot(
            scene->canvas, at.x, at.y,
            scene->map->symbol_size > 0 ? scene->map->symbol_size * scene->scale / 2 : least_radius, colour);
}

static void draw_obstacles(const scene_t *scene) {
    const map_t *map = scene->map;
    for (size_t s = 0; s < map->shape_count; s++) {
        const shape_t *shape = map->shapes + s;
        if (shape->kind == SHAPE_POINT) {
            draw_dot(scene, map->vertices[shape->first].x, map->vertices[shape->first].y, 1.5, SHORE);
            continue;
        }
        for (size_t v = shape->first; v < shape->end; v++)
            add_vertex(scene, map->vertices[v].x, map->vertices[v].y, v == shape->first);
        bool area = shape->kind != SHAPE_LINE;
        if (!area || s + 1 == map->shape_count || shape[1].kind != SHAPE_HOLE)
            scene->canvas->paint(scene->canvas, (paint_t){area ? LAND : NO_PAINT, SHORE, 1, 1}, area);
    }
}

static void draw_symbol(const scene_t *scene, point_t p) {
    const map_t *map = scene->map;
    bool hidden = scene->choice[p] == HIDDEN;
    uint32_t colour = !hidden ? SYMBOL : scene->marked ? ALARM : UNLABELLED;
    if (hidden && !scene->marked && !map->draws_unlabelled) return;
    if (map->candidates.sites) {
        draw_dot(scene, map->candidates.sites[p].x, map->candidates.sites[p].y, 1, colour);
    } else if (hidden && graph_positions(&scene->problem->graph, p)) {
        box_t hull =
            candidates_hull(&map->candidates, p, mask_below(graph_positions(&scene->problem->graph, p)));
        draw_dot(scene, (hull.x0 + hull.x1) / 2, (hull.y0 + hull.y1) / 2, 1.5, colour);
    }
}

/* Lines are flush with the side that the point is on. Text that was not measured is made to fit its box. */
static void draw_text(const scene_t *scene, point_t p, box_t box, uint32_t colour) {
    static const double flush[] = {0, 1, 0, 1, 0, 1, 0.5, 0.5}; /* by position */
    const map_t *map = scene->map;
    const char *text = map_text(map, p);
    double width = (box.x1 - box.x0) * scene->scale, height = (box.y1 - box.y0) * scene->scale;
    vertex_t at = on_canvas(scene, box.x0, box.y1);
    double size = map->measured ? map->font_size[p] * scene->scale : 0;
    if (!map->measured) {
        text_size_t whole = lettering_measure(&scene->lettering, text);
        size = fmin(width / whole.width, height / whole.height);
        at.y += (height - size * whole.height) / 2;
    }
    for (measured_line_t line = {.rest = text}; lettering_next_line(&scene->lettering, &line);
         at.y += size * line.size.height) {
        double left =
            at.x + (width - size * line.size.width) * (map->candidates.sites ? flush[scene->choice[p]] : 0.5);
        text_line_t drawn = {line.text,
                             line.length,
                             left + size * line.size.centre,
                             at.y + size * line.size.baseline,
                             size,
                             size * line.size.advance,
                             colour};
        if (line.length) scene->canvas->text(scene->canvas, &drawn);
    }
}

static void draw_label(const scene_t *scene, point_t p) {
    const map_t *map = scene->map;
    box_t box = candidates_box(&map->candidates, p, scene->choice[p]);
    bool has_text = *map_text(map, p),
         alarm = scene->marked && problem_hits(scene->problem, scene->choice, p, scene->choice[p]);
    if (scene->marked || !has_text) {
        for (int i = 0; i < 4; i++)
            add_vertex(scene, i == 0 || i == 3 ? box.x0 : box.x1, i < 2 ? box.y0 : box.y1, i == 0);
        scene->canvas->paint(scene->canvas,
                             (paint_t){alarm ? ALARM : OUTLINE, alarm ? ALARM : OUTLINE, 0.15, 0.5}, true);
    }
    if (has_text) draw_text(scene, p, box, alarm ? ALARM : INK);
}

static void draw(const scene_t *scene) {
    draw_obstacles(scene);
    for (int shown = 0; shown < 2; shown++)
        for (point_t p = 0; p < scene->map->points; p++)
            if ((scene->choice[p] != HIDDEN) == shown) draw_symbol(scene, p);
    for (point_t p = 0; p < scene->map->points; p++)
        if (scene->choice[p] != HIDDEN) draw_label(scene, p);
}

/* A frame is drawn at its own size. Without one the picture holds all candidates, at a size that can be
 * looked at. */
static void choose_view(scene_t *scene) {
    const map_t *map = scene->map;
    scene->view = map->framed ? map->frame : BOX_EMPTY;
    for (point_t p = 0; !map->framed && p < map->points; p++)
        if (!map->flaw || map->flaw[p] != FLAW_NO_COORDINATES)
            scene->view = box_union(
                scene->view,
                candidates_hull(&map->candidates, p, mask_below(graph_positions(&scene->problem->graph, p))));
    if (!(scene->view.x0 < scene->view.x1)) scene->view = (box_t){0, 0, 100, 100};
    double side = fmax(scene->view.x1 - scene->view.x0, scene->view.y1 - scene->view.y0);
    if (!map->framed) scene->view = box_grow(scene->view, side / 100);
    scene->scale = map->framed ? 1 : fmin(fmax(side, 800), 8000) / side;
}

static void pass_bytes(void *sink, const void *bytes, size_t size) {
    sink_bytes(sink, bytes, size);
}

static bool draw_with_cairo(scene_t *scene, bool pdf, vertex_t size, sink_t *sink, fault_t *fault) {
    if (!pdf && fmax(size.x, size.y) > LARGEST_PNG)
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "%s: a PNG has at most %d pixels on a side; use a smaller --size, or .svg or .pdf",
                    sink->path, LARGEST_PNG);
    const text_module_t *module = scene->lettering.module;
    scene->canvas = module->open_canvas(scene->lettering.font, pdf, size.x, size.y, pass_bytes, sink);
    if (!scene->canvas) return false;
    draw(scene);
    const char *cause = module->close_canvas(scene->canvas);
    return !cause || FAIL(fault, PLACARD_IO_ERROR, "%s: cannot draw: %s", sink->path, cause);
}

bool picture_write(const map_t *map, const problem_t *problem, const position_t *choice,
                   picture_format_t format, bool marked, sink_t *sink, fault_t *fault) {
    scene_t scene = {.map = map, .problem = problem, .choice = choice, .marked = marked};
    choose_view(&scene);
    vertex_t size = on_canvas(&scene, scene.view.x1, scene.view.y0);
    bool ok = (format == PICTURE_SVG && !map->measured) ||
              lettering_open(&scene.lettering, map->font_name, sink->path, fault);
    if (ok && format == PICTURE_SVG) {
        svg_t svg;
        svg_open(&svg, sink, size.x, size.y, &scene.lettering.face);
        scene.canvas = &svg.canvas;
        draw(&scene);
        svg_close(&svg);
    } else if (ok) {
        ok = draw_with_cairo(&scene, format == PICTURE_PDF, size, sink, fault);
    }
    lettering_close(&scene.lettering);
    return ok;
}
