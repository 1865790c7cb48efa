/* A label's lines of text, measured as they will be drawn. */
#pragma once

#include <math.h>

#include "base/fault.h"
#include "modules/text.h"

#define DEFAULT_FONT_SIZE 11

/* For one thread. Without `font`, sizes are estimated from the number of characters. */
typedef struct {
    const text_module_t *module;
    void *font;
    font_face_t face;
    bool for_web_map; /* lettering_measure also leaves room for the text as MapLibre sets it */
} lettering_t;

/* `purpose` is the subject of the message of a failure. lettering_close is safe after one, and on {0}. */
bool lettering_open(lettering_t *lettering, const char *font, const char *purpose, fault_t *fault);
void lettering_close(lettering_t *lettering);

/* Steps through a text's lines: `line` starts as {.rest = text}. */
typedef struct {
    const char *text, *rest;
    size_t length;
    text_size_t size;
} measured_line_t;

bool lettering_next_line(const lettering_t *lettering, measured_line_t *line);

/* The lines, one under another: only `width`, `height` and `missing` are set. */
text_size_t lettering_measure(const lettering_t *lettering, const char *text);

/* Rounds up to a sixty-fourth, which adds to a fitted point without error and prints short. */
static inline double lettering_round_up(double size) {
    return ceil(size * 64) / 64;
}

enum { LETTERING_MOST_LINES = 3 };

/* Writes the text on two or three lines of like width, broken where its script allows. Returns false if it is
 * short, has lines already, or cannot be broken. `wrapped` has room for LETTERING_MOST_LINES more bytes. */
bool lettering_wrap(const lettering_t *lettering, const char *text, char *wrapped);
