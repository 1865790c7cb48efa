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
    PangoLayout *layout; /* has the text that was measured last */
} font_t;

/* Members of text_module_t. */
text_size_t text_measure(void *opened, const char *text, size_t length);
canvas_t *text_open_canvas(bool pdf, double width, double height, uint32_t background, bytes_fn *write,
                           void *user);
const char *text_close_canvas(canvas_t *canvas);
