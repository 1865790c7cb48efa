/* The options that shape a scene. */
#pragma once

#include <math.h>

#include "io/table.h"

/* Numbers are NaN, and texts NULL, where the user gave none. */
typedef struct {
    const char *x, *y, *text, *id, *priority, *weight, *pin, *require; /* columns */
    const char *font, *font_size, *crs, *layer, *encoding;
    const char *obstacles; /* paths, each with a line end after it */
    const char *earlier;   /* placements to start from */
    decimal_t decimal;
    double width, height, label_width, label_height, positions, offset, padding, symbol_size;
    const char *extent, *symbol_column;
    double leaders, distinct;
    bool wraps;
    double fit, degrees, measure, stretch; /* 0 or 1 */
    bool draws_unlabelled;
    /* For a scene that is one of the `parts` of a map, else NULL: raises each number to its greatest in any.
     */
    void (*widen)(void *parts, double *numbers, size_t count);
    void *parts;
} scene_options_t;

static inline double given_or(double option, double otherwise) {
    return isnan(option) ? otherwise : option;
}
