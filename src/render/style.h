/* The looks that the user asks of a picture's labels. */
#pragma once

#include "scene/scene.h"

enum { STYLE_INK = 0x1f2328 };

typedef struct {
    const char *color, *halo; /* the options' texts, or NULL */
    bool marked;              /* boxes, overlaps and hidden labels are drawn too */
} style_options_t;

typedef struct {
    uint32_t colour, halo_colour;
    uint32_t *colours; /* per point, or NULL */
    double halo;       /* its width; 0 for none */
    pool_t pool;
} style_t;

/* pool_release follows, even after a failure. Without a scene, a text that is no color passes as a column. */
bool style_read(style_t *style, const style_options_t *options, const scene_t *scene, fault_t *fault);
