/* A canvas that writes SVG, with real text. */
#pragma once

#include "io/sink.h"
#include "modules/text.h"

typedef struct {
    canvas_t canvas;
    sink_t *sink;
    bool in_path;
} svg_t;

void svg_open(svg_t *svg, sink_t *sink, double width, double height, const font_face_t *face);
void svg_close(svg_t *svg);
