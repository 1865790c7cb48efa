/* The options that shape a scene. */
#pragma once

#include <math.h>

#include "scene/kinds.h"
#include "scene/lockstep.h"
#include "scene/positions.h"
#include "table/table.h"

/* What a layer is to labels. */
typedef enum { HINDRANCE_NONE, HINDRANCE_AREA, HINDRANCE_OUTLINE, HINDRANCE_AVOIDED } hindrance_t;

/* The options' texts, or NULL. */
typedef struct {
    const char *color, *halo, *fill, *stroke;
    double stroke_width;
} looks_t;

/* Numbers are NaN, and texts NULL, where the user gave none. */
typedef struct {
    const char *x, *y, *text, *id, *priority, *weight, *pin, *require; /* columns */
    const char *font, *font_size, *crs, *layer, *encoding;
    const char *obstacles; /* paths, each with a line end after it */
    const char *earlier;   /* placements to start from */
    decimal_t decimal;
    double width, height, label_width, label_height, offset, padding, symbol_size, leader_after;
    positions_t positions; /* with a count of 0 if the user gave none */
    const char *extent, *symbol_column, *zoom;
    double leaders, distinct, repeat; /* 0 where the user gave none */
    label_kind_t placement;
    looks_t looks;
    double wrap, fit, degrees, measure, stretch; /* 0 or 1 */
    bool draws_unlabelled;
    uint32_t tiled_from; /* a map with so many points is searched in tiles, and stays in the input's order */
    bool skips_snapping; /* see start_t */
    bool skips_web_widths;       /* see release2_take_widths */
    lockstep_t *lockstep;        /* with the other parts, if the scene is one part of a map; else NULL */
    struct source *earlier_part; /* with a lockstep, this rank's part of the placements to start from */
} scene_options_t;

static inline double given_or(double option, double otherwise) {
    return isnan(option) ? otherwise : option;
}
