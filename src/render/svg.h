/* A canvas that writes SVG, with real text. */
#pragma once

#include "io/sink.h"
#include "modules/text.h"

typedef struct {
    canvas_t canvas;
    sink_t *sink;
    bool in_path;
    const font_face_t *face; /* of the whole picture */
    size_t baselines;        /* the paths of bent texts so far */
} svg_t;

void svg_open(svg_t *svg, sink_t *sink, double width, double height, uint32_t background,
              const font_face_t *face);
void svg_close(svg_t *svg);
