/* Fonts, and measuring text. */
#include "base/module.h"
#include "modules/text/parts.h"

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

text_size_t text_measure(void *opened, const char *text, size_t length) {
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

MODULE_EXPORT const text_module_t placard_module = {PLACARD_VERSION,  open_font,        text_measure,
                                                    find_breaks,      parse_colour,     close_font,
                                                    text_open_canvas, text_close_canvas};
