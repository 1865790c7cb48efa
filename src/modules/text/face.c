/* Which installed face a description gives, in the terms by which other programs find it. */
#include <fontconfig/fontconfig.h>

#include "modules/text/parts.h"

static bool is_generic(const char *family) {
    static const char *const generic[] = {"sans", "sans-serif", "serif", "monospace",
                                          "mono", "system-ui",  NULL};
    for (const char *const *name = generic; *name; name++)
        if (g_ascii_strcasecmp(family, *name) == 0) return true;
    return false;
}

/* A face has a list of names of each kind, and a list of their languages. Returns the English name that has
 * `skipped` others before it, or "". */
static const char *english_name(const FcPattern *pattern, const char *names, const char *languages,
                                int skipped) {
    FcChar8 *name = NULL, *language = NULL;
    for (int i = 0; FcPatternGetString(pattern, names, i, &name) == FcResultMatch; i++) {
        bool has_language = FcPatternGetString(pattern, languages, i, &language) == FcResultMatch;
        if (has_language && !g_str_has_prefix((const char *)language, "en")) continue;
        if (skipped-- == 0) return (const char *)name;
    }
    return "";
}

/* Fontconfig thickens or slants a face where the family has none that is bold or italic. */
static bool is_synthetic(const FcPattern *pattern) {
    FcBool thickened = FcFalse;
    FcMatrix *matrix = NULL;
    FcPatternGetBool(pattern, FC_EMBOLDEN, 0, &thickened);
    return thickened ||
           (FcPatternGetMatrix(pattern, FC_MATRIX, 0, &matrix) == FcResultMatch && matrix->xy != 0);
}

static void copy_names(font_face_t *face, PangoFont *loaded) {
    FcPattern *pattern = NULL; /* stays the font's */
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(loaded), "pattern"))
        g_object_get(loaded, "pattern", &pattern, NULL);
    if (!pattern) return;
    g_strlcpy(face->subfamily, english_name(pattern, FC_FAMILY, FC_FAMILYLANG, 1), sizeof face->subfamily);
    if (!is_synthetic(pattern))
        g_strlcpy(face->style, english_name(pattern, FC_STYLE, FC_STYLELANG, 0), sizeof face->style);
}

bool text_describe_face(const font_t *font, const PangoFontDescription *wanted, font_face_t *face) {
    int families = 0;
    pango_font_map_list_families(font->fonts, NULL, &families);
    PangoFont *loaded = families > 0 ? pango_font_map_load_font(font->fonts, font->context, wanted) : NULL;
    if (!loaded) return false;
    PangoFontDescription *found = pango_font_describe(loaded);
    const char *asked = pango_font_description_get_family(wanted),
               *family = pango_font_description_get_family(found);
    *face =
        (font_face_t){.weight = (int)pango_font_description_get_weight(found),
                      .stretch = (int)pango_font_description_get_stretch(found) - PANGO_STRETCH_NORMAL,
                      .italic = pango_font_description_get_style(found) != PANGO_STYLE_NORMAL,
                      .small_caps = pango_font_description_get_variant(wanted) == PANGO_VARIANT_SMALL_CAPS};
    g_strlcpy(face->family, family ? family : "sans-serif", sizeof face->family);
    copy_names(face, loaded);
    face->substituted =
        !is_generic(asked) && g_ascii_strncasecmp(asked, face->family, strlen(face->family)) != 0;
    pango_font_description_free(found);
    g_object_unref(loaded);
    return true;
}
