/* What the text module, which links Pango and Cairo, offers. Text is plain UTF-8, never markup. */
#pragma once

#include "modules/canvas.h"

/* For a font size of 1. The box holds both the line's spacing and its ink. */
typedef struct {
    double width, height;
    double baseline; /* from the top */
    double centre;   /* of the advance, from the left */
    double advance;
    bool missing; /* no font has some character */
} text_size_t;

enum { SPELLING_GROWTH = 2 };

typedef void bytes_fn(void *user, const void *bytes, size_t size);

typedef struct {
    const char *version;
    /* A Pango font description, such as "DejaVu Sans Bold". NULL if there is no font at all. For one thread
     * at a time. */
    void *(*open_font)(const char *description, font_face_t *face);
    text_size_t (*measure)(void *font, const char *text, size_t length);
    /* A line's width in MapLibre, which sets one character after another. */
    double (*measure_characters)(void *font, const char *text, size_t length);
    /* Writes a line's letters in their order on the page, and returns their width if each is set alone.
     * `spelled` has room for SPELLING_GROWTH times the text's bytes, and a NUL. */
    double (*spell_out)(void *font, const char *text, char *spelled);
    /* Sets, for each byte, whether a line may start there. */
    void (*find_breaks)(const char *text, size_t length, bool *breaks);
    /* A name of CSS, or # and hexadecimal digits. */
    bool (*parse_colour)(const char *text, uint32_t *colour);
    void (*close_font)(void *font);
    /* NULL on failure. */
    canvas_t *(*open_canvas)(bool pdf, double width, double height, uint32_t background, bytes_fn *write,
                             void *user);
    /* Returns NULL, or why drawing failed. */
    const char *(*close_canvas)(canvas_t *canvas);
} text_module_t;
