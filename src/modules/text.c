#include "modules/text.h"

#include <cairo-pdf.h>
#include <math.h>
#include <pango/pangocairo.h>
#include <stdlib.h>
#include <string.h>

#include "base/module.h"

/* Text is laid out once at this size, without hinting, and scaled, so it is drawn exactly as it was measured.
 */
#define REFERENCE_SIZE 64.0

typedef struct {
    PangoFontMap *fonts;
    PangoContext *context;
    PangoLayout *layout;
} font_t;

static void close_font(void *opened) {
    font_t *font = opened;
    if (!font) return;
    g_object_unref(font->layout);
    g_object_unref(font->context);
    g_object_unref(font->fonts);
    free(font);
}

static bool is_generic(const char *family) {
    static const char *const generic[] = {"sans", "sans-serif", "serif", "monospace",
                                          "mono", "system-ui",  NULL};
    for (const char *const *name = generic; *name; name++)
        if (g_ascii_strcasecmp(family, *name) == 0) return true;
    return false;
}

static bool describe_face(const font_t *font, const PangoFontDescription *wanted, font_face_t *face) {
    int families = 0;
    pango_font_map_list_families(font->fonts, NULL, &families);
    PangoFont *loaded = families > 0 ? pango_font_map_load_font(font->fonts, font->context, wanted) : NULL;
    if (!loaded) return false;
    PangoFontDescription *found = pango_font_describe(loaded);
    const char *asked = pango_font_description_get_family(wanted),
               *family = pango_font_description_get_family(found);
    g_strlcpy(face->family, family ? family : "sans-serif", sizeof face->family);
    face->weight = (int)pango_font_description_get_weight(wanted);
    face->italic = pango_font_description_get_style(wanted) != PANGO_STYLE_NORMAL;
    face->substituted =
        !is_generic(asked) && g_ascii_strncasecmp(asked, face->family, strlen(face->family)) != 0;
    pango_font_description_free(found);
    g_object_unref(loaded);
    return true;
}

static void *open_font(const char *description, font_face_t *face) {
    font_t *font = malloc(sizeof *font);
    if (!font) return NULL;
    font->fonts = pango_cairo_font_map_new();
    font->context = pango_font_map_create_context(font->fonts);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(font->context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(font->context, FALSE);
    pango_context_set_language(font->context,
                               pango_language_from_string("en")); /* fallback must not depend on the locale */
    PangoFontDescription *wanted = pango_font_description_from_string(description);
    if (!pango_font_description_get_family(wanted)) pango_font_description_set_family(wanted, "Sans");
    pango_font_description_set_absolute_size(wanted, REFERENCE_SIZE * PANGO_SCALE);
    font->layout = pango_layout_new(font->context);
    pango_layout_set_font_description(font->layout, wanted);
    pango_layout_set_single_paragraph_mode(font->layout, TRUE);
    bool found = describe_face(font, wanted, face);
    pango_font_description_free(wanted);
    if (!found) close_font(font);
    return found ? font : NULL;
}

static text_size_t measure(void *opened, const char *text, size_t length) {
    PangoLayout *layout = ((font_t *)opened)->layout;
    PangoRectangle ink, line, box;
    pango_layout_set_text(layout, text, (int)length);
    pango_layout_get_extents(layout, &ink, &line);
    if (ink.width <= 0) ink = line;
    box.x = MIN(ink.x, line.x);
    box.y = MIN(ink.y, line.y);
    box.width = MAX(ink.x + ink.width, line.x + line.width) - box.x;
    box.height = MAX(ink.y + ink.height, line.y + line.height) - box.y;
    double unit = 1 / (REFERENCE_SIZE * PANGO_SCALE);
    return (text_size_t){box.width * unit,
                         box.height * unit,
                         (pango_layout_get_baseline(layout) - box.y) * unit,
                         (line.x + line.width / 2.0 - box.x) * unit,
                         line.width * unit,
                         pango_layout_get_unknown_glyphs_count(layout) > 0};
}

static void find_breaks(const char *text, size_t length, bool *breaks) {
    int count = (int)g_utf8_strlen(text, (gssize)length) + 1;
    PangoLogAttr *attributes = g_new0(PangoLogAttr, (gsize)count), *attribute = attributes;
    pango_get_log_attrs(text, (int)length, -1, pango_language_from_string("en"), attributes, count);
    memset(breaks, 0, length);
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at))
        breaks[at - text] = attribute++->is_line_break;
    g_free(attributes);
}

static bool parse_colour(const char *text, uint32_t *colour) {
    PangoColor parsed;
    if (!pango_color_parse(&parsed, text)) return false;
    *colour = (uint32_t)(parsed.red >> 8 << 16 | parsed.green >> 8 << 8 | parsed.blue >> 8);
    return true;
}

typedef struct {
    canvas_t canvas;
    cairo_t *cairo;
    font_t *font;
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
static void draw_text(canvas_t *canvas, const text_line_t *line) {
    surface_t *surface = (surface_t *)canvas;
    if (!surface->font || line->size < 1e-3) return;
    GString *text = without_noncharacters(line);
    double advance = measure(surface->font, text->str, text->len).advance;
    g_string_free(text, TRUE);
    PangoLayoutLine *glyphs = pango_layout_get_line_readonly(surface->font->layout, 0);
    cairo_save(surface->cairo);
    cairo_translate(surface->cairo, line->centre - advance * line->size / 2, line->baseline);
    cairo_scale(surface->cairo, line->size / REFERENCE_SIZE, line->size / REFERENCE_SIZE);
    cairo_move_to(surface->cairo, 0, 0);
    set_colour(surface->cairo, line->colour, 1);
    cairo_set_fill_rule(surface->cairo, CAIRO_FILL_RULE_WINDING);
    bool is_rim = line->rim > 0;
    (surface->pdf && !is_rim ? pango_cairo_show_layout_line : pango_cairo_layout_line_path)(surface->cairo,
                                                                                            glyphs);
    if (is_rim) cairo_set_line_width(surface->cairo, 2 * line->rim * REFERENCE_SIZE / line->size);
    (is_rim ? cairo_stroke : cairo_fill)(surface->cairo);
    cairo_restore(surface->cairo);
}

static cairo_status_t pass_bytes(void *context, const unsigned char *bytes, unsigned size) {
    surface_t *surface = context;
    surface->write(surface->user, bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

static canvas_t *open_canvas(void *font, bool pdf, double width, double height, bytes_fn *write, void *user) {
    surface_t *surface = malloc(sizeof *surface);
    if (!surface) return NULL;
    *surface = (surface_t){{add_vertex, paint_path, draw_dot, draw_text}, NULL, font, pdf, write, user};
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
    set_colour(surface->cairo, 0xffffff, 1);
    cairo_paint(surface->cairo);
    return &surface->canvas;
}

static const char *close_canvas(canvas_t *canvas) {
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

MODULE_EXPORT const text_module_t placard_module = {PLACARD_VERSION, open_font,  measure,     find_breaks,
                                                    parse_colour,    close_font, open_canvas, close_canvas};
