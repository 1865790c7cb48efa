/* A surface to draw on: SVG in the library, PNG and PDF in the text module. y runs downwards. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_PAINT UINT32_MAX

typedef struct {
    uint32_t fill, stroke; /* 0xRRGGBB, or NO_PAINT */
    double opacity;        /* of the fill */
    double line_width;
} paint_t;

/* One line of text. */
typedef struct {
    const char *text;
    size_t length;
    double centre, baseline, size;
    double width; /* as measured; 0 if it was not */
    uint32_t colour;
    double rim; /* above 0, only the letters' halo is drawn, this wide */
} text_line_t;

typedef struct canvas canvas_t;
struct canvas {
    /* A path is any number of parts, then `paint`. Closed parts are filled by the even-odd rule. */
    void (*vertex)(canvas_t *canvas, double x, double y, bool first);
    void (*paint)(canvas_t *canvas, paint_t paint, bool closed);
    void (*dot)(canvas_t *canvas, double x, double y, double radius, uint32_t colour);
    void (*text)(canvas_t *canvas, const text_line_t *line);
};
