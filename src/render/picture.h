/* A labelled map as a picture. */
#pragma once

#include "base/context.h"
#include "io/sink.h"
#include "labels/placed.h"
#include "render/style.h"

typedef enum { PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } picture_format_t;

typedef struct {
    looks_t looks; /* unless the scene has layers, which have their own */
    const char *background;
    bool marked; /* it also shows each label's box, overlapped labels in red, and the points of hidden ones as
                    red dots */
} picture_options_t;

bool picture_write(const scene_t *scene, const placed_t *placed, picture_format_t format,
                   const picture_options_t *options, sink_t *sink, const context_t *context);
