/* A picture while it is drawn. */
#pragma once

#include "labels/placed.h"
#include "render/lettering.h"
#include "render/style.h"

/* What a layer is drawn with. A scene without layers has one. */
typedef struct {
    style_t style;
    lettering_t lettering;
} pen_t;

typedef struct {
    const scene_t *scene;
    const placed_t *placed;
    bool marked;
    const layer_t *layers; /* a scene without layers is drawn as one */
    uint32_t layer_count;
    pen_t *pens; /* per layer */
    box_t view;
    double scale;
    canvas_t *canvas;
} drawing_t;

static inline vertex_t on_canvas(const drawing_t *drawing, vertex_t at) {
    return (vertex_t){(at.x - drawing->view.x0) * drawing->scale, (drawing->view.y1 - at.y) * drawing->scale};
}

static inline const pen_t *pen_of(const drawing_t *drawing, point_t point) {
    const scene_t *scene = drawing->scene;
    return drawing->pens +
           (scene->stack.feature_parts ? scene->stack.feature_parts[point].layer - scene->stack.layers : 0);
}

void draw_scene(const drawing_t *drawing);

/* The letters of a shown label; or with a `rim` above 0, their halo. */
void draw_text(const drawing_t *drawing, point_t point, uint32_t colour, double rim);
