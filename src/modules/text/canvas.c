/* The canvas of PNG and PDF. */
#include <cairo-pdf.h>

#include "modules/text/parts.h"

typedef struct {
    canvas_t canvas;
    cairo_t *cairo;
    bool pdf;
    bytes_fn *write;
    void *user;
} surface_t;

static cairo_t *cairo_of(canvas_t *canvas) {
    return ((surface_t *)canvas)->cairo;
}

static void set_colour(cairo_t *cairo, uint32_t colour, double opacity) {
    cairo_set_source_rgba(cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xff) / 255.0,
                          (colour & 0xff) / 255.0, opacity);
}

static void add_vertex(canvas_t *canvas, double x, double y, bool first) {
    (first ? cairo_move_to : cairo_line_to)(cairo_of(canvas), x, y);
}

static void paint_path(canvas_t *canvas, paint_t paint, bool closed) {
    cairo_t *cairo = cairo_of(canvas);
    if (closed) cairo_close_path(cairo);
    if (paint.fill != NO_PAINT) {
        set_colour(cairo, paint.fill, paint.opacity);
        cairo_fill_preserve(cairo);
    }
    if (paint.stroke != NO_PAINT) {
        set_colour(cairo, paint.stroke, 1);
        cairo_set_line_width(cairo, paint.line_width);
        cairo_stroke(cairo);
    }
    cairo_new_path(cairo);
}

static void draw_dot(canvas_t *canvas, double x, double y, double radius, uint32_t colour) {
    cairo_arc(cairo_of(canvas), x, y, radius, 0, 2 * M_PI);
    paint_path(canvas, (paint_t){colour, NO_PAINT, 1, 0}, true);
}

/* Cairo refuses a whole PDF for one of Unicode's noncharacters. The caller frees the copy. */
static GString *without_noncharacters(const text_line_t *line) {
    GString *text = g_string_sized_new(line->length);
    for (const char *at = line->text; at < line->text + line->length; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        bool barred = (character & 0xfffe) == 0xfffe || (character >= 0xfdd0 && character <= 0xfdef);
        g_string_append_unichar(text, barred ? 0xfffd : character);
    }
    return text;
}

/* A PDF gets real text. Pixels come from outlines, since Cairo would move each glyph to a whole pixel. */
static bool draws_outlines(const surface_t *surface, const text_line_t *line) {
    return !surface->pdf || line->rim > 0;
}

/* Until cairo_restore, the current point is the start of a text of this advance, whose centre is here. */
static void turn_to(cairo_t *cairo, const text_line_t *line, const double centre[2], double radians,
                    double advance) {
    cairo_save(cairo);
    cairo_translate(cairo, centre[0], centre[1]);
    cairo_rotate(cairo, radians);
    cairo_translate(cairo, -advance / 2, 0);
    cairo_scale(cairo, line->size / REFERENCE_SIZE, line->size / REFERENCE_SIZE);
    cairo_move_to(cairo, 0, 0);
}

/* Finds the place at this length along the path, which goes straight on beyond its ends. Returns the path's
 * own length. */
static double follow_path(const text_line_t *line, double length, double place[2]) {
    double passed = 0;
    for (size_t i = 0; i + 1 < line->vertices; i++) {
        const double *from = line->path + 2 * i, *to = from + 2;
        double side = hypot(to[0] - from[0], to[1] - from[1]);
        if (side > 0 && (passed <= length || !i))
            for (int axis = 0; axis < 2; axis++)
                place[axis] = from[axis] + (to[axis] - from[axis]) * (length - passed) / side;
        passed += side;
    }
    return passed;
}

/* `start` is along the path. Both ends of the cluster lie on it, so that letters which are joined stay so. */
static void draw_cluster(surface_t *surface, const text_line_t *line, PangoGlyphItem *cluster, double start,
                         double advance) {
    double from[2] = {0, 0}, to[2] = {0, 0};
    double reach = fmax(advance, line->size / 4) / 2;
    follow_path(line, start + advance / 2 - reach, from);
    follow_path(line, start + advance / 2 + reach, to);
    turn_to(surface->cairo, line, (double[]){(from[0] + to[0]) / 2, (from[1] + to[1]) / 2},
            atan2(to[1] - from[1], to[0] - from[0]), advance);
    if (draws_outlines(surface, line))
        pango_cairo_glyph_string_path(surface->cairo, cluster->item->analysis.font, cluster->glyphs);
    else
        pango_cairo_show_glyph_item(surface->cairo, pango_layout_get_text(((font_t *)line->font)->layout),
                                    cluster);
    cairo_restore(surface->cairo);
}

/* The line is shaped as a whole, and only then taken apart into the clusters that must stay together. Returns
 * where the run ends. */
static double draw_run(surface_t *surface, const text_line_t *line, PangoGlyphItem *run, double start) {
    const char *text = pango_layout_get_text(((font_t *)line->font)->layout);
    double scale = line->size / REFERENCE_SIZE / PANGO_SCALE,
           whole = scale * pango_glyph_string_get_width(run->glyphs), done = 0;
    bool leftwards = run->item->analysis.level % 2;
    PangoGlyphItemIter at;
    for (bool more = pango_glyph_item_iter_init_start(&at, run, text); more;
         more = pango_glyph_item_iter_next_cluster(&at)) {
        PangoGlyphItem cluster = {.item = pango_item_copy(run->item), .glyphs = pango_glyph_string_new()};
        cluster.item->offset = at.start_index;
        cluster.item->length = at.end_index - at.start_index;
        cluster.item->num_chars = at.end_char - at.start_char;
        pango_glyph_string_set_size(cluster.glyphs, abs(at.end_glyph - at.start_glyph));
        for (int i = 0; i < cluster.glyphs->num_glyphs; i++) {
            cluster.glyphs->glyphs[i] =
                run->glyphs->glyphs[(leftwards ? at.end_glyph + 1 : at.start_glyph) + i];
            cluster.glyphs->log_clusters[i] = 0;
        }
        double advance = scale * pango_glyph_string_get_width(cluster.glyphs);
        draw_cluster(surface, line, &cluster, start + (leftwards ? whole - done - advance : done), advance);
        done += advance;
        pango_item_free(cluster.item);
        pango_glyph_string_free(cluster.glyphs);
    }
    return start + whole;
}

static void draw_text(canvas_t *canvas, const text_line_t *line) {
    surface_t *surface = (surface_t *)canvas;
    cairo_t *cairo = surface->cairo;
    if (!line->font || line->size < 1e-3) return;
    GString *text = without_noncharacters(line);
    double advance = line->size * text_lay_out(line->font, text->str, text->len).advance;
    g_string_free(text, TRUE);
    PangoLayoutLine *glyphs = pango_layout_get_line_readonly(((font_t *)line->font)->layout, 0);
    cairo_save(cairo);
    set_colour(cairo, line->colour, 1);
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
    cairo_set_line_width(cairo, 2 * line->rim);
    if (line->path) {
        double start = (follow_path(line, 0, (double[2]){0}) - advance) / 2;
        for (GSList *run = glyphs->runs; run; run = run->next)
            start = draw_run(surface, line, run->data, start);
    } else {
        turn_to(cairo, line, (double[]){line->centre, line->baseline}, line->angle * M_PI / 180, advance);
        (draws_outlines(surface, line) ? pango_cairo_layout_line_path : pango_cairo_show_layout_line)(cairo,
                                                                                                      glyphs);
        cairo_restore(cairo);
    }
    (line->rim > 0 ? cairo_stroke : cairo_fill)(cairo);
    cairo_restore(cairo);
}

static cairo_status_t pass_bytes(void *context, const unsigned char *bytes, unsigned size) {
    surface_t *surface = context;
    surface->write(surface->user, bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

canvas_t *text_open_canvas(bool pdf, double width, double height, uint32_t background, bytes_fn *write,
                           void *user) {
    surface_t *surface = malloc(sizeof *surface);
    if (!surface) return NULL;
    *surface = (surface_t){{add_vertex, paint_path, draw_dot, draw_text}, NULL, pdf, write, user};
    cairo_surface_t *target =
        pdf ? cairo_pdf_surface_create_for_stream(pass_bytes, surface, width, height)
            : cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(width), (int)ceil(height));
    if (pdf)
        cairo_pdf_surface_set_metadata(target, CAIRO_PDF_METADATA_CREATE_DATE,
                                       "2000-01-01T00:00:00Z"); /* the same run gives the same bytes */
    surface->cairo = cairo_create(target);
    cairo_surface_destroy(target);
    cairo_set_fill_rule(surface->cairo, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_join(surface->cairo, CAIRO_LINE_JOIN_ROUND);
    set_colour(surface->cairo, background, 1);
    cairo_paint(surface->cairo);
    return &surface->canvas;
}

const char *text_close_canvas(canvas_t *canvas) {
    surface_t *surface = (surface_t *)canvas;
    cairo_surface_t *target = cairo_get_target(surface->cairo);
    cairo_status_t status = cairo_status(surface->cairo);
    if (status == CAIRO_STATUS_SUCCESS && !surface->pdf)
        status = cairo_surface_write_to_png_stream(target, pass_bytes, surface);
    cairo_surface_finish(target);
    if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(target);
    cairo_destroy(surface->cairo);
    free(surface);
    return status == CAIRO_STATUS_SUCCESS ? NULL : cairo_status_to_string(status);
}
