/* A label's lines, set in its outline. */
#include "render/drawing.h"

/* Lines are flush with the side that the point is on. */
static double flush_of(const scene_t *scene, point_t p, const label_shape_t *shape) {
    if (!scene->sites || (!scene_has_dot(scene, p) && !shape->has_leader)) return 0.5;
    return scene->sites[p].x <= shape->box.x0 ? 0 : scene->sites[p].x >= shape->box.x1 ? 1 : 0.5;
}

/* `along` and `down` are shares of the outline's length and height. */
static void draw_line(const drawing_t *drawing, const ribbon_t *outline, double along, double down,
                      text_line_t line) {
    vertex_t path[RIBBON_STEPS + 1] = {{0, 0}};
    for (uint32_t i = 0; i <= outline->steps; i++)
        path[i] = on_canvas(drawing, vertex_between(outline->head[i], outline->foot[i], down));
    vertex_t centre = vertex_between(path[0], path[1], along);
    line.centre = centre.x;
    line.baseline = centre.y;
    line.angle = -ribbon_angle(outline);
    line.path = outline->steps > 1 ? &path->x : NULL;
    line.vertices = outline->steps + 1;
    drawing->canvas->text(drawing->canvas, &line);
}

/* Text that was not measured is made to fit its box. */
void draw_text(const drawing_t *drawing, point_t point, uint32_t colour, double rim) {
    point_t feature = point;
    const scene_t *scene = drawing->scene, *source = scene_source(scene, &feature);
    const lettering_t *lettering = &pen_of(drawing, point)->lettering;
    label_shape_t shape = placed_shape(drawing->placed, point);
    const char *text = shape.stacked && scene_stacks(scene, point) ? scene->texts.stacked[point].text
                                                                   : scene_text(scene, point);
    ribbon_t outline = label_shape_outline(&shape);
    double width =
        outline.steps > 1 ? scene->sites[point].width : vertex_distance(outline.foot[0], outline.foot[1]);
    double height = vertex_distance(outline.foot[0], outline.head[0]);
    double size = source->texts.measured ? source->texts.font_size[feature] : 0, top = 0;
    if (!source->texts.measured) {
        text_size_t whole = lettering_measure(lettering, text);
        size = fmin(width / whole.width, height / whole.height);
        top = (height - size * whole.height) / 2;
    }
    for (measured_line_t line = {.rest = text}; lettering_next_line(lettering, &line);
         top += size * line.size.height) {
        double left = (width - size * line.size.width) * flush_of(scene, point, &shape);
        text_line_t drawn = {.text = line.text,
                             .length = line.length,
                             .font = lettering->font,
                             .face = &lettering->face,
                             .size = size * drawing->scale,
                             .width = size * drawing->scale * line.size.advance,
                             .colour = colour,
                             .rim = rim};
        if (line.length)
            draw_line(drawing, &outline, (left + size * line.size.centre) / width,
                      (top + size * line.size.baseline) / height, drawn);
    }
}
