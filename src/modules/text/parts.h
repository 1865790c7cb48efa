/* What the files of the text module share. */
#pragma once

#include <math.h>
#include <pango/pangocairo.h>
#include <stdlib.h>
#include <string.h>

#include "modules/text.h"

/* Text is laid out once at this size, without hinting, and scaled, so it is drawn exactly as it was measured.
 */
#define REFERENCE_SIZE 64.0

typedef struct {
    PangoFontMap *fonts;
    PangoContext *context;
    PangoLayout *layout;  /* has the text that was measured last */
    GHashTable *advances; /* of the characters that were measured alone */
} font_t;

/* Returns false if no font at all is installed. */
bool text_describe_face(const font_t *font, const PangoFontDescription *wanted, font_face_t *face);

/* Members of text_module_t. */
text_size_t text_measure(void *opened, const char *text, size_t length);
double text_measure_characters(void *font, const char *text, size_t length);
double text_spell_out(void *font, const char *text, char *spelled);
canvas_t *text_open_canvas(bool pdf, double width, double height, uint32_t background, bytes_fn *write,
                           void *user);
const char *text_close_canvas(canvas_t *canvas);
