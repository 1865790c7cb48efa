/* The looks that the user asks of a picture, or of one of its layers. */
#pragma once

#include "scene/scene.h"

enum { STYLE_INK = 0x1f2328 };

/* One colour, or a column of them. */
typedef struct {
    uint32_t fixed; /* may be NO_PAINT */
    uint32_t *each; /* per point, or NULL */
    uint32_t column;
} colours_t;

typedef struct {
    colours_t ink, fill, stroke, dot;
    uint32_t halo_colour;
    double halo; /* its width; 0 for none */
    pool_t pool;
} style_t;

static inline uint32_t colour_of(const colours_t *colours, point_t point) {
    return colours->each ? colours->each[point] : colours->fixed;
}

/* pool_release follows, even after a failure. Without a scene, a text that is no color passes as a column. */
bool style_read(style_t *style, const looks_t *looks, const scene_t *scene, fault_t *fault);

/* Only whether that would succeed. */
bool style_check(const looks_t *looks, const scene_t *scene, fault_t *fault);

/* `text` may be NULL. */
bool style_read_background(const char *text, uint32_t *colour, fault_t *fault);
