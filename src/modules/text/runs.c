/* Most names are one run: letters of one alphabet, in one font, from left to right. HarfBuzz shapes such a
 * text several times as fast as a PangoLayout can find that it is one. So each script remembers the font of
 * its runs, and the characters that layouts have set in that. A text of only those characters needs no
 * layout. */
#include <hb.h>

#include "modules/text/parts.h"

enum { APOSTROPHE = 0x2019, CHARACTERS = APOSTROPHE + 1, MOST_FEATURES = 32 };

/* The first is for texts without letters. */
static const GUnicodeScript scripts[] = {G_UNICODE_SCRIPT_COMMON, G_UNICODE_SCRIPT_LATIN,
                                         G_UNICODE_SCRIPT_CYRILLIC, G_UNICODE_SCRIPT_GREEK};
enum { SCRIPTS = G_N_ELEMENTS(scripts) };

typedef struct {
    PangoFont *font; /* NULL until a layout has shown it */
    hb_segment_properties_t properties;
    hb_feature_t features[MOST_FEATURES];
    guint feature_count;
    bool is_known[CHARACTERS];
} script_run_t;

struct runs {
    script_run_t of_script[SCRIPTS];
    hb_buffer_t *buffer;
    PangoGlyphString *glyphs;
    bool has_erred; /* a layout had another size than its run, so runs are no longer trusted */
};

runs_t *runs_new(void) {
    runs_t *runs = g_new0(runs_t, 1);
    runs->buffer = hb_buffer_create();
    runs->glyphs = pango_glyph_string_new();
    return runs;
}

void runs_free(runs_t *runs) {
    for (size_t i = 0; i < SCRIPTS; i++)
        if (runs->of_script[i].font) g_object_unref(runs->of_script[i].font);
    hb_buffer_destroy(runs->buffer);
    pango_glyph_string_free(runs->glyphs);
    g_free(runs);
}

/* Its index in `scripts`, or SCRIPTS for a character that may start another run or change its neighbours'
 * font. */
static size_t script_of(gunichar character) {
    if (character >= CHARACTERS) return SCRIPTS;
    if (character < 0x80 && g_ascii_isalpha(character)) return 1;
    if ((character >= ' ' && character <= '~') || character == APOSTROPHE) return 0;
    size_t index = 1;
    while (index < SCRIPTS && scripts[index] != g_unichar_get_script(character)) index++;
    return g_unichar_isalpha(character) ? index : SCRIPTS;
}

/* NULL unless the text has one of the scripts. A blank takes the font of what is beside it, so that must come
 * first. */
static script_run_t *run_for(runs_t *runs, const char *text, size_t length) {
    if (runs->has_erred || !length || *text == ' ' || !g_utf8_validate(text, (gssize)length, NULL))
        return NULL;
    size_t script = 0;
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        size_t own = script_of(g_utf8_get_char(at));
        if (own == SCRIPTS || (own && script && own != script)) return NULL;
        if (own) script = own;
    }
    return runs->of_script + script;
}

static text_size_t shape(runs_t *runs, const script_run_t *run, const char *text, size_t length) {
    hb_buffer_t *buffer = runs->buffer;
    hb_buffer_clear_contents(buffer);
    hb_buffer_set_segment_properties(buffer, &run->properties);
    hb_buffer_set_cluster_level(buffer, HB_BUFFER_CLUSTER_LEVEL_MONOTONE_CHARACTERS);
    hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_BOT | HB_BUFFER_FLAG_EOT);
    hb_buffer_add_utf8(buffer, text, (int)length, 0, (int)length);
    hb_shape(pango_font_get_hb_font(run->font), buffer, run->features, run->feature_count);
    unsigned count = 0;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, NULL);
    pango_glyph_string_set_size(runs->glyphs, (int)count);
    for (unsigned i = 0; i < count; i++)
        runs->glyphs->glyphs[i] = (PangoGlyphInfo){.glyph = glyphs[i].codepoint,
                                                   .geometry = {.width = positions[i].x_advance,
                                                                .x_offset = positions[i].x_offset,
                                                                .y_offset = -positions[i].y_offset}};
    PangoRectangle ink, line;
    pango_glyph_string_extents(runs->glyphs, run->font, &ink, &line);
    return text_size_from(ink, line, 0, false);
}

bool runs_measure(runs_t *runs, const char *text, size_t length, text_size_t *size) {
    const script_run_t *run = run_for(runs, text, length);
    if (!run) return false;
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at))
        if (!run->is_known[g_utf8_get_char(at)]) return false;
    *size = shape(runs, run, text, length);
    return true;
}

static void adopt(script_run_t *run, const PangoAnalysis *analysis) {
    run->font = g_object_ref(analysis->font);
    run->properties = (hb_segment_properties_t){
        .direction = HB_DIRECTION_LTR,
        .script = (hb_script_t)g_unicode_script_to_iso15924((GUnicodeScript)analysis->script),
        .language = hb_language_from_string(pango_language_to_string(analysis->language), -1)};
    pango_font_get_features(run->font, run->features, MOST_FEATURES, &run->feature_count);
}

static bool are_same_size(text_size_t a, text_size_t b) {
    return a.width == b.width && a.height == b.height && a.baseline == b.baseline && a.centre == b.centre &&
           a.advance == b.advance;
}

/* As for small capitals. Every run has the attribute that shows line breaks, of which these texts have none.
 */
static bool is_restyled(const PangoAnalysis *analysis) {
    for (const GSList *link = analysis->extra_attrs; link; link = link->next)
        if (((const PangoAttribute *)link->data)->klass->type != PANGO_ATTR_SHOW) return true;
    return false;
}

void runs_learn(runs_t *runs, PangoLayout *layout, text_size_t size) {
    const char *text = pango_layout_get_text(layout);
    size_t length = strlen(text);
    script_run_t *run = run_for(runs, text, length);
    if (!run || size.missing) return;
    const GSList *items = pango_layout_get_line_readonly(layout, 0)->runs;
    if (!items || items->next) return;
    const PangoAnalysis *analysis = &((const PangoGlyphItem *)items->data)->item->analysis;
    if (!analysis->font || is_restyled(analysis) || analysis->gravity != PANGO_GRAVITY_SOUTH) return;
    if (!run->font) adopt(run, analysis);
    if (run->font != analysis->font) return;
    runs->has_erred = !are_same_size(shape(runs, run, text, length), size);
    for (const char *at = text; *at; at = g_utf8_next_char(at)) run->is_known[g_utf8_get_char(at)] = true;
}
