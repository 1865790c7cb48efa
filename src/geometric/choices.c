#include "geometric/choices.h"

#include "candidates/sides.h"
#include "geometric/legibility.h"

#define SHIFT 0.4 /* the most in one step, in heights of the label */

bool choices_admit_off_dots(const board_t *board, const board_label_t *label, label_shape_t *shape) {
    const page_t *page = &board->scene->page;
    if (page->framed && !box_contains(page->frame, shape->box)) return false;
    if (label->has_rules && !sides_admit(board->scene, label->point, shape)) return false;
    label_shape_t copy = *shape;
    return !board->surroundings.obstacles.count ||
           surroundings_admit(&board->surroundings, label->point, &copy);
}

bool choices_admit(const board_t *board, const board_label_t *label, label_shape_t *shape) {
    bool is_centred =
        shape->position != HIDDEN && scene_is_centre(board->scene, label->point, shape->position);
    if (is_centred && !sides_allow_centre(board->scene, label->point, shape->box)) return false;
    return !dots_under(&board->dots, shape->box, is_centred ? label->dot : (vertex_t){NAN, NAN}) &&
           choices_admit_off_dots(board, label, shape);
}

/* From -most to most, on steps that add without error and print short. */
static double random_step(uint64_t bits, double most) {
    double step = ((double)(bits & 0xffff) / 0x8000 - 1) * most;
    return most < 1 ? step : (double)(int64_t)(step * 64) / 64;
}

bool choices_move(const board_t *board, const board_label_t *label, label_shape_t *shape, vertex_t shift) {
    shape->box = box_moved(shape->box, shift);
    shape->position = HIDDEN;
    shape->has_leader = true;
    return choices_within_reach(label, shape) && choices_admit(board, label, shape);
}

vertex_t choices_random_shift(double height, rng_t *rng) {
    uint64_t bits = rng_next(rng);
    double most = SHIFT * height;
    return (vertex_t){random_step(bits, 2 * most), random_step(bits >> 16, most)};
}

static bool leaves_wish(const board_label_t *label, const label_shape_t *shape) {
    const label_shape_t *wish = label->wish;
    return wish &&
           (wish->box.x0 != shape->box.x0 || wish->box.y0 != shape->box.y0 || wish->ribbon != shape->ribbon);
}

double choices_least_cost(const board_label_t *label, const label_shape_t *shape) {
    double cost = leaves_wish(label, shape) ? COST_LEAVING : 0;
    if (label->listed) return cost + COST_LISTED * shape->cost + (shape->cost >= POOR_COST ? COST_POOR : 0);
    if (shape->stacked) cost += COST_STACKED;
    if (shape->position != HIDDEN) return cost + choices_position_cost(shape->position);
    return cost + COST_ANY_LEADER +
           COST_LONGEST_LEADER * box_distance(shape->box, label->dot) / label->farthest;
}

double choices_cost(const board_t *board, const board_label_t *label, const label_shape_t *shape) {
    double cost = choices_least_cost(label, shape);
    if (label->listed) return cost;
    if (piece_index_touches(&board->surroundings.avoided, shape->box, NULL, 0, NULL)) cost += COST_ON_OUTLINE;
    segment_t leader = {label->dot, box_nearest(shape->box, label->dot)};
    if (scene_is_centre(board->scene, label->point, shape->position)) return cost;
    const positions_t *positions = &scene_layout(board->scene, label->point)->positions;
    if (positions->is_list && shape->position == HIDDEN)
        cost += COST_LATER_SIDE * sides_find(positions, label->dot, shape->box);
    if (!shape->has_leader)
        return cost + COST_AMBIGUOUS * dots_rivalry(&board->dots, shape->box, label->dot, label->radius);
    if (vertex_distance(leader.from, leader.to) < 0.99 * label->visible)
        return cost + COST_STUB * (1 + 4 * dots_rivalry(&board->dots, shape->box, label->dot, label->radius));
    return cost + COST_THROUGH_ANY * dots_crossed(&board->dots, leader, label->radius);
}
