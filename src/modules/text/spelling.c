/* A line for a program that sets one letter after another, from left to right. */
#include <fribidi.h>

#include "modules/text/parts.h"

enum { LIGATURE_FILLER = 0xfeff }; /* which FriBidi leaves where two letters have become one */

/* Arabic letters become their presentation forms, the characters that stand for their joined shapes. */
static void order_visually(const char *text, char *spelled) {
    glong count = 0;
    gunichar *logical = g_utf8_to_ucs4_fast(text, -1, &count), *visual = g_new(gunichar, (gsize)count + 1);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    bool ordered = fribidi_log2vis(logical, (int)count, &direction, visual, NULL, NULL, NULL) != 0;
    for (glong i = 0; i < count; i++) {
        gunichar character = ordered ? visual[i] : logical[i];
        if (character != LIGATURE_FILLER) spelled += g_unichar_to_utf8(character, spelled);
    }
    *spelled = '\0';
    g_free(visual);
    g_free(logical);
}

/* A letter has its accents with it. */
static double measure_letters(void *font, const char *text) {
    int count = (int)g_utf8_strlen(text, -1);
    PangoLogAttr *attributes = g_new0(PangoLogAttr, (gsize)count + 1);
    pango_get_log_attrs(text, (int)strlen(text), -1, pango_language_from_string("en"), attributes, count + 1);
    double width = 0;
    const char *start = text, *end = text;
    for (int i = 1; i <= count; i++) {
        end = g_utf8_next_char(end);
        if (!attributes[i].is_cursor_position) continue;
        width += text_measure(font, start, (size_t)(end - start)).advance;
        start = end;
    }
    g_free(attributes);
    return width;
}

double text_spell_out(void *font, const char *text, char *spelled) {
    order_visually(text, spelled);
    return measure_letters(font, spelled);
}
