/* Where one label stands. */
#pragma once

#include "geometry/ribbon.h"
#include "model/graph.h"

typedef struct {
    box_t box;
    position_t position; /* among its point's usual positions, or given boxes; HIDDEN if it is none of them */
    bool has_leader;     /* from its point to the nearest point of the box */
    bool stacked;        /* its text is the wrapped one */
    uint8_t cost;        /* for its distance and for what else a reader would mind, below COST_UNIT */
    const ribbon_t *ribbon; /* if it is turned or bent, else NULL; `box` is then its hull */
} label_shape_t;

static inline ribbon_t label_shape_outline(const label_shape_t *shape) {
    return shape->ribbon ? *shape->ribbon : ribbon_of_box(shape->box);
}
