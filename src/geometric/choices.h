/* Where one label may stand, apart from the others, and what that costs by itself. */
#pragma once

#include "base/rng.h"
#include "geometric/board.h"
#include "geometric/legibility.h"

static inline bool choices_within_reach(const board_label_t *label, const label_shape_t *shape) {
    double distance = box_distance(shape->box, label->dot);
    return distance >= label->nearest && distance <= label->farthest;
}

/* For a label that shifts: moves a shape, which then has a leader. Returns false if it may not stand there.
 */
bool choices_move(const board_t *board, const board_label_t *label, label_shape_t *shape, vertex_t shift);
vertex_t choices_random_shift(double height, rng_t *rng);

/* Whether a shape keeps within the frame, and off dots and obstacles. It also applies sides_admit. */
bool choices_admit(const board_t *board, const board_label_t *label, label_shape_t *shape);

/* The same for a shape that is known to be off all dots. */
bool choices_admit_off_dots(const board_t *board, const board_label_t *label, label_shape_t *shape);

static inline double choices_position_cost(position_t position) {
    return COST_LAST_POSITION * position / USUAL_POSITIONS;
}

/* The first is quick, and no more than the second. */
double choices_least_cost(const board_label_t *label, const label_shape_t *shape);
double choices_cost(const board_t *board, const board_label_t *label, const label_shape_t *shape);
