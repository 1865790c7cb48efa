/* The shapes that one label may take, and what each costs by itself. A label that moves freely has numbered
 * candidates: the usual positions, some of those stacked, and then places on a spiral, from near to far. A
 * place on the spiral is nudged off any dots that it covers. Candidates are made when they are drawn, and
 * never kept. From any place with a leader it may also shift a little. */
#pragma once

#include "base/rng.h"
#include "geometric/board.h"

/* Lists the label's numbers, none of them tried. */
void choices_number(const board_t *board, board_label_t *label);

/* Makes the candidate at this place among the label's numbers. If that turns out not to be clear, it is
 * dropped, and the result is false. */
bool choices_take(const board_t *board, board_label_t *label, uint32_t place, label_shape_t *shape);

/* For a label that shifts: moves a shape, which then has a leader. Returns false if it may not stand there.
 */
bool choices_move(const board_t *board, const board_label_t *label, label_shape_t *shape, vertex_t shift);
vertex_t choices_random_shift(const label_shape_t *shape, rng_t *rng);

/* Whether a shape keeps within the frame, and off dots and obstacles. It also applies sides_admit. */
bool choices_admit(const board_t *board, const board_label_t *label, label_shape_t *shape);

/* The first is quick, and no more than the second. */
double choices_least_cost(const board_label_t *label, const label_shape_t *shape);
double choices_cost(const board_t *board, const board_label_t *label, const label_shape_t *shape);
