/* Laying a scene out on its page: the frame, the projection, and how labels stand around points. */
#pragma once

#include "base/context.h"
#include "scene/options.h"
#include "scene/scene.h"

/* The sites are in the input's coordinates, and come out in page units. */
bool scene_lay_out(scene_t *scene, const scene_options_t *options, const context_t *context);

/* Only how its labels stand. */
bool scene_set_layout(scene_t *scene, const scene_options_t *options, fault_t *fault);

static inline box_t page_frame(const scene_options_t *options) {
    return (box_t){0, 0, given_or(options->width, 1600), given_or(options->height, 1000)};
}

/* Around the features that are fitted to the frame. */
static inline double page_margin(const scene_options_t *options) {
    return options->extent ? 0 : 0.03 * fmin(page_frame(options).x1, page_frame(options).y1);
}

/* Fitted points lie on a fine grid, which hides the last bits of the projection. */
static inline double page_round(double coordinate) {
    return round(coordinate * 1024) / 1024;
}
