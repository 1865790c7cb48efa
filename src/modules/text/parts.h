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

typedef struct runs runs_t;

typedef struct {
    PangoFontMap *fonts;
    PangoContext *context;
    PangoLayout *layout;  /* has the text that was laid out last */
    GHashTable *advances; /* of the characters that were measured alone */
    runs_t *runs;
} font_t;

/* From extents at the reference size, and the baseline's place among them. */
static inline text_size_t text_size_from(PangoRectangle ink, PangoRectangle line, int baseline,
                                         bool missing) {
    if (ink.width <= 0) ink = line;
    PangoRectangle box = {.x = MIN(ink.x, line.x), .y = MIN(ink.y, line.y)};
    box.width = MAX(ink.x + ink.width, line.x + line.width) - box.x;
    box.height = MAX(ink.y + ink.height, line.y + line.height) - box.y;
    double unit = 1 / (REFERENCE_SIZE * PANGO_SCALE);
    return (text_size_t){.width = box.width * unit,
                         .height = box.height * unit,
                         .baseline = (baseline - box.y) * unit,
                         .centre = (line.x + line.width / 2.0 - box.x) * unit,
                         .advance = line.width * unit,
                         .missing = missing};
}

/* Measures a line, and leaves it in the font's layout. */
text_size_t text_lay_out(font_t *font, const char *text, size_t length);

/* A shorter way to measure simple texts, with the same results. */
runs_t *runs_new(void);
void runs_free(runs_t *runs);
/* Returns false if the text needs a layout. */
bool runs_measure(runs_t *runs, const char *text, size_t length, text_size_t *size);
/* From a layout, whose text has this size. */
void runs_learn(runs_t *runs, PangoLayout *layout, text_size_t size);

/* Returns false if no font at all is installed. */
bool text_describe_face(const font_t *font, const PangoFontDescription *wanted, font_face_t *face);

/* Members of text_module_t. */
text_size_t text_measure(void *opened, const char *text, size_t length);
double text_measure_characters(void *font, const char *text, size_t length);
double text_spell_out(void *font, const char *text, char *spelled);
canvas_t *text_open_canvas(bool pdf, double width, double height, uint32_t background, bytes_fn *write,
                           void *user);
const char *text_close_canvas(canvas_t *canvas);
