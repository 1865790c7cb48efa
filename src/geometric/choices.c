#include "geometric/choices.h"

#include <string.h>

#include "base/bitset.h"
#include "candidates/sides.h"
#include "geometric/legibility.h"

enum { FIRST_STACKED = CENTRE + 1, FIRST_ON_SPIRAL = FIRST_STACKED + NAMED_POSITIONS + 1 };
#define GOLDEN_TURN 0.6180339887498949 /* between two places on the spiral, which so never line up */
#define POINTS_TURN                                                                                          \
    0.7548776662466927 /* between the spirals of two points, so that those on one spot differ */
#define MOST_NUDGES 4
#define NUDGE_STEP (1.0 / 32)   /* in heights of the label */
#define ROUNDED_DOWN (1 - 1e-9) /* so that each usual position counts as far enough from the dot */
#define SHIFT 0.35              /* the most in one step, in heights of the label */

static void add_number(board_label_t *label, unsigned number) {
    label->numbers[label->unrefuted++] = (uint8_t)number;
}

void choices_number(const board_t *board, board_label_t *label) {
    const scene_t *scene = board->scene;
    point_t point = label->point;
    if (label->listed) {
        for (mask_t left = board->listed->usable[point]; left; left &= left - 1)
            add_number(label, mask_first(left));
        return;
    }
    if (scene_is_pinned(scene, point)) {
        add_number(label, scene->constraints.pin[point]);
        return;
    }
    const layout_t *layout = scene_layout(scene, point);
    label->farthest = layout->leaders;
    label->nearest = fmax(ROUNDED_DOWN * candidates_rim_offset(&board->surroundings.usual, point),
                          scene->sites[point].height / 16);
    label->visible = fmin(label->nearest + scene->sites[point].height / 3, label->farthest);
    label->shifts = true;
    unsigned stacked = layout->positions.is_list ? layout->positions.count : NAMED_POSITIONS;
    for (unsigned i = 0; i < sides_count(layout); i++) add_number(label, i);
    for (unsigned i = 0; scene_stacks(scene, point) && i < stacked; i++) add_number(label, FIRST_STACKED + i);
    for (unsigned number = FIRST_ON_SPIRAL; number < NUMBERED; number++) add_number(label, number);
}

/* Places lie closer together near the dot. */
static label_shape_t place_on_spiral(const board_t *board, const board_label_t *label, unsigned step) {
    double share = (step + 1.0) / (NUMBERED - FIRST_ON_SPIRAL);
    double distance = label->visible + (label->farthest - label->visible) * share * (0.3 + 0.7 * share);
    double turns = step * GOLDEN_TURN + scene_number(board->scene, label->point) * POINTS_TURN;
    bool stacked = step % 2 && scene_stacks(board->scene, label->point);
    return label_shape_at(&board->surroundings, label->point, turns - (double)(int64_t)turns, distance,
                          stacked);
}

static label_shape_t make_candidate(const board_t *board, const board_label_t *label, unsigned number) {
    if (label->listed) return candidates_shape(board->listed, label->point, (position_t)number);
    if (number >= FIRST_ON_SPIRAL) return place_on_spiral(board, label, number - FIRST_ON_SPIRAL);
    bool stacked = number >= FIRST_STACKED;
    position_t position = (position_t)(stacked ? number - FIRST_STACKED : number);
    site_t site = scene_site(board->scene, label->point, stacked);
    return (label_shape_t){.box =
                               candidates_rim_box(&board->surroundings.usual, label->point, site, position),
                           .position = position,
                           .stacked = stacked};
}

bool choices_admit(const board_t *board, const board_label_t *label, label_shape_t *shape) {
    const page_t *page = &board->scene->page;
    if (page->framed && !box_contains(page->frame, shape->box)) return false;
    bool is_centred =
        shape->position != HIDDEN && scene_is_centre(board->scene, label->point, shape->position);
    if ((label->has_rules || is_centred) && !sides_admit(board->scene, label->point, shape)) return false;
    if (dots_under(&board->dots, shape->box, is_centred ? label->dot : (vertex_t){NAN, NAN})) return false;
    label_shape_t copy = *shape;
    return !board->surroundings.obstacles.count ||
           surroundings_admit(&board->surroundings, label->point, &copy);
}

static inline bool is_within_reach(const board_label_t *label, const label_shape_t *shape) {
    double distance = box_distance(shape->box, label->dot);
    return distance >= label->nearest && distance <= label->farthest;
}

static double nudge_step(const board_t *board, const board_label_t *label) {
    return board->scene->sites[label->point].height * NUDGE_STEP;
}

static label_shape_t nudged(const board_t *board, const board_label_t *label, label_shape_t shape,
                            nudge_t nudge) {
    double step = nudge_step(board, label);
    if (nudge.x || nudge.y) shape.box = box_moved(shape.box, (vertex_t){nudge.x * step, nudge.y * step});
    return shape;
}

/* Adds the shortest move along one axis that takes a box off a dot. Returns false if that is too far. */
static bool nudge_off(nudge_t *nudge, box_t box, const dot_t *dot, double step) {
    box_t rim = box_grow(box_around(dot->at.x, dot->at.y), dot->radius);
    double left = rim.x0 - box.x1, right = rim.x1 - box.x0, up = rim.y0 - box.y1, down = rim.y1 - box.y0;
    double x = -left < right ? left : right, y = -up < down ? up : down;
    bool sideways = fabs(x) < 2 * fabs(y); /* labels are wide */
    double steps = (sideways ? x : y) / step;
    int8_t *along = sideways ? &nudge->x : &nudge->y;
    double sum = *along + steps + (steps < 0 ? -1 : 1);
    if (!(fabs(sum) < INT8_MAX)) return false;
    *along = (int8_t)sum;
    return true;
}

/* Among dense dots few places on the spiral are clear as they are. This finds the gaps beside them. */
static bool nudge_clear(const board_t *board, const board_label_t *label, label_shape_t *shape,
                        nudge_t *nudge) {
    const label_shape_t first = *shape;
    for (int nudges = 0; nudges <= MOST_NUDGES; nudges++) {
        const dot_t *dot = dots_under(&board->dots, shape->box, (vertex_t){NAN, NAN});
        if (!dot) return is_within_reach(label, shape) && choices_admit(board, label, shape);
        if (!nudge_off(nudge, shape->box, dot, nudge_step(board, label))) return false;
        *shape = nudged(board, label, first, *nudge);
    }
    return false;
}

bool choices_take(const board_t *board, board_label_t *label, uint32_t place, label_shape_t *shape) {
    uint8_t number = label->numbers[place];
    *shape = nudged(board, label, make_candidate(board, label, number), label->nudges[number]);
    if (label->listed) return true;
    if (bitset_has(label->clear, number))
        return !label->has_rules || sides_admit(board->scene, label->point, shape);
    if (number >= FIRST_ON_SPIRAL ? nudge_clear(board, label, shape, label->nudges + number)
                                  : choices_admit(board, label, shape)) {
        bitset_add(label->clear, number);
        return true;
    }
    label->unrefuted--;
    memmove(label->numbers + place, label->numbers + place + 1, label->unrefuted - place);
    return false;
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
    return is_within_reach(label, shape) && choices_admit(board, label, shape);
}

vertex_t choices_random_shift(const label_shape_t *shape, rng_t *rng) {
    uint64_t bits = rng_next(rng);
    double most = SHIFT * (shape->box.y1 - shape->box.y0);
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
    if (shape->position != HIDDEN) return cost + COST_LAST_POSITION * shape->position / USUAL_POSITIONS;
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
    dots_crossed_t crossed = dots_crossed(&board->dots, leader, label->radius);
    return cost + COST_THROUGH_LABELLED * crossed.labelled + COST_THROUGH_PLAIN * crossed.plain;
}
