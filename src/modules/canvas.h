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

/* The installed face that a description resolved to. */
typedef struct {
    char family[128];    /* such as DejaVu Sans */
    char subfamily[128]; /* such as DejaVu Sans Condensed, if it is also known by that; else "" */
    char style[64];      /* its name within the family, such as Condensed Bold; "" if it is synthesised */
    int weight;          /* as in CSS */
    int stretch;         /* from -4, ultra-condensed, to 4, ultra-expanded */
    bool italic, small_caps, substituted;
} font_face_t;

/* One line of text. */
typedef struct {
    const char *text;
    size_t length;
    void *font; /* of the text module; NULL if it was not measured */
    const font_face_t *face;
    double centre, baseline, size;
    double width; /* as measured; 0 if it was not */
    uint32_t colour;
    double rim;   /* above 0, only the letters' halo is drawn, this wide */
    double angle; /* about its centre, in degrees with the clock */
    /* In place of centre, baseline and angle: x and y of each vertex of a bent baseline. */
    const double *path;
    size_t vertices;
} text_line_t;

typedef struct canvas canvas_t;
struct canvas {
    /* A path is any number of parts, then `paint`. Closed parts are filled by the even-odd rule. */
    void (*vertex)(canvas_t *canvas, double x, double y, bool first);
    void (*paint)(canvas_t *canvas, paint_t paint, bool closed);
    void (*dot)(canvas_t *canvas, double x, double y, double radius, uint32_t colour);
    void (*text)(canvas_t *canvas, const text_line_t *line);
};
