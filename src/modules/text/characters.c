/* The width of a text as MapLibre GL JS 5 sets it: one character after another, each as wide as it is alone,
 * with no kerning and no ligatures. Its plug-in for right-to-left text first replaces Arabic letters with
 * their presentation forms, the characters that stand for a letter's joined shapes. */
#include <fribidi.h>

#include "modules/text/parts.h"

enum {
    FIRST_ARABIC = 0x600,
    LAST_ARABIC = 0x8ff,
    ALEF_MAKSURA = 0x649,
    FIRST_VOWEL = 0x64b,
    LAST_VOWEL = 0x652,
    FIRST_VOWEL_FORM = 0xfe70 /* each vowel has two */
};

/* MapLibre gives an em to a glyph that has no advance, as a combining mark has none, unless it is one of the
 * invisible characters of formatting. */
static double measure_alone(font_t *font, gunichar character) {
    GUnicodeType type = g_unichar_type(character);
    if (type == G_UNICODE_FORMAT) return 0;
    char bytes[8];
    double advance = text_measure(font, bytes, (size_t)g_unichar_to_utf8(character, bytes)).advance;
    bool combines = type == G_UNICODE_NON_SPACING_MARK || type == G_UNICODE_ENCLOSING_MARK;
    return combines || advance <= 0 ? fmax(advance, 1) : advance;
}

static double advance_of(font_t *font, gunichar character) {
    double *advance = g_hash_table_lookup(font->advances, &character);
    if (advance) return *advance;
    gunichar *key = g_new(gunichar, 1);
    advance = g_new(double, 1);
    *key = character;
    *advance = measure_alone(font, character);
    g_hash_table_insert(font->advances, key, advance);
    return *advance;
}

static bool is_arabic(gunichar character) {
    return character >= FIRST_ARABIC && character <= LAST_ARABIC;
}

/* The plug-in joins the letters of Arabic, Persian and Urdu as Unicode says. Of the others it joins some. */
static bool is_surely_joined(gunichar character) {
    static const gunichar further[] = {0x679, 0x67e, 0x686, 0x688, 0x691, 0x698, 0x6a9,
                                       0x6af, 0x6be, 0x6c0, 0x6c1, 0x6cc, 0x6d2, 0x6d3};
    for (size_t i = 0; i < G_N_ELEMENTS(further); i++)
        if (character == further[i]) return true;
    return (character >= 0x621 && character <= 0x63a) || (character >= 0x640 && character <= LAST_VOWEL);
}

/* Returns the text in presentation forms, for g_free. A ligature's spare place gets a character of
 * formatting. Without `joins_all`, letters that are not surely joined stand alone. */
static gunichar *join_letters(const gunichar *text, int count, bool joins_all) {
    gunichar *forms = g_new(gunichar, (gsize)count);
    FriBidiCharType *directions = g_new(FriBidiCharType, (gsize)count);
    FriBidiArabicProp *joins = g_new(FriBidiArabicProp, (gsize)count);
    FriBidiLevel *levels = g_new(FriBidiLevel, (gsize)count);
    fribidi_get_bidi_types(text, count, directions);
    fribidi_get_joining_types(text, count, joins);
    for (int i = 0; i < count; i++) {
        bool is_vowel = text[i] >= FIRST_VOWEL && text[i] <= LAST_VOWEL;
        forms[i] = is_vowel ? FIRST_VOWEL_FORM + 2 * (text[i] - FIRST_VOWEL) : text[i];
        levels[i] = 1;                                                  /* right to left */
        if (text[i] == ALEF_MAKSURA) joins[i] = FRIBIDI_JOINING_TYPE_R; /* as the plug-in has it */
        if (!joins_all && is_arabic(text[i]) && !is_surely_joined(text[i])) joins[i] = FRIBIDI_JOINING_TYPE_U;
    }
    fribidi_join_arabic(directions, count, levels, joins);
    fribidi_shape_arabic(FRIBIDI_FLAG_SHAPE_ARAB_PRES | FRIBIDI_FLAG_SHAPE_ARAB_LIGA, levels, count, joins,
                         forms);
    g_free(levels);
    g_free(joins);
    g_free(directions);
    return forms;
}

/* Where it is unsure whether letters are joined, each counts with the wider of its forms. */
static double measure_arabic(font_t *font, const char *text, size_t length) {
    glong count = 0;
    gunichar *characters = g_utf8_to_ucs4_fast(text, (glong)length, &count);
    gunichar *most_joined = join_letters(characters, (int)count, true);
    gunichar *least_joined = join_letters(characters, (int)count, false);
    double width = 0;
    for (glong i = 0; i < count; i++)
        width += fmax(advance_of(font, most_joined[i]), advance_of(font, least_joined[i]));
    g_free(least_joined);
    g_free(most_joined);
    g_free(characters);
    return width;
}

double text_measure_characters(void *font, const char *text, size_t length) {
    double width = 0;
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (is_arabic(character)) return measure_arabic(font, text, length);
        width += advance_of(font, character);
    }
    return width;
}
