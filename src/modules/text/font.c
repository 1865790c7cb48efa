/* Fonts, and measuring text. */
#include "base/module.h"
#include "modules/text/parts.h"

static void close_font(void *opened) {
    font_t *font = opened;
    if (!font) return;
    g_hash_table_unref(font->advances);
    runs_free(font->runs);
    g_object_unref(font->layout);
    g_object_unref(font->context);
    g_object_unref(font->fonts);
    free(font);
}

static void *open_font(const char *description, font_face_t *face) {
    font_t *font = malloc(sizeof *font);
    if (!font) return NULL;
    font->advances = g_hash_table_new_full(g_int_hash, g_int_equal, g_free, g_free);
    font->runs = runs_new();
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
    bool found = text_describe_face(font, wanted, face);
    pango_font_description_free(wanted);
    if (!found) close_font(font);
    return found ? font : NULL;
}

text_size_t text_lay_out(font_t *font, const char *text, size_t length) {
    PangoRectangle ink, line;
    pango_layout_set_text(font->layout, text, (int)length);
    pango_layout_get_extents(font->layout, &ink, &line);
    return text_size_from(ink, line, pango_layout_get_baseline(font->layout),
                          pango_layout_get_unknown_glyphs_count(font->layout) > 0);
}

text_size_t text_measure(void *opened, const char *text, size_t length) {
    font_t *font = opened;
    text_size_t size;
    if (runs_measure(font->runs, text, length, &size)) return size;
    size = text_lay_out(font, text, length);
    runs_learn(font->runs, font->layout, size);
    return size;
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

MODULE_EXPORT const text_module_t placard_module = {.version = PLACARD_VERSION,
                                                    .open_font = open_font,
                                                    .measure = text_measure,
                                                    .measure_characters = text_measure_characters,
                                                    .spell_out = text_spell_out,
                                                    .find_breaks = find_breaks,
                                                    .parse_colour = parse_colour,
                                                    .close_font = close_font,
                                                    .open_canvas = text_open_canvas,
                                                    .close_canvas = text_close_canvas};
