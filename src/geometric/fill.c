#include "geometric/fill.h"

#include <float.h>
#include <stdlib.h>

#include "geometric/choices.h"
#include "geometric/legibility.h"

typedef struct {
    uint32_t precedence, member;
    double worth;
} turn_t;

static int compare_turns(const void *a, const void *b) {
    const turn_t *first = a, *second = b;
    if (first->precedence != second->precedence) return first->precedence > second->precedence ? -1 : 1;
    if (first->worth != second->worth) return first->worth > second->worth ? -1 : 1;
    return (first->member > second->member) - (first->member < second->member);
}

/* Of the own members; malloc'd, or NULL. */
static turn_t *list_turns(const window_t *window) {
    turn_t *turns = malloc(((size_t)window->own_count + 1) * sizeof *turns);
    for (uint32_t member = 0; turns && member < window->own_count; member++) {
        const board_label_t *label = window->members[member].label;
        turns[member] = (turn_t){.precedence = label->precedence, .member = member, .worth = label->worth};
    }
    if (turns) qsort(turns, window->own_count, sizeof *turns, compare_turns);
    return turns;
}

static bool is_hidden(const window_t *window, uint32_t member) {
    return window->members[member].slot == NOT_SHOWN;
}

/* Moves the member to its cheapest free candidate, if that costs less than `least`. */
static void take_cheapest(window_t *window, uint32_t member, double least) {
    board_label_t *label = window->members[member].label;
    for (uint32_t place = 0; place < label->unrefuted;) {
        label_shape_t shape;
        encounter_t encounter;
        if (!choices_take(window->board, label, place, &shape)) continue;
        place++;
        if (choices_least_cost(label, &shape) >= least && shape.position == HIDDEN && !shape.stacked &&
            !label->listed && !label->wish)
            return; /* the rest are farther */
        if (choices_least_cost(label, &shape) >= least || !window_meet(window, member, &shape, 0, &encounter))
            continue;
        double cost = choices_cost(window->board, label, &shape),
               in_all = cost + window_pair_costs(window, &encounter);
        if (in_all >= least) continue;
        least = in_all;
        window_show(window, member, &shape, cost);
        if (least <= COST_LAST_POSITION) return; /* nothing is much cheaper */
    }
}

static bool may_push(const window_t *window, const board_label_t *label, const encounter_t *encounter) {
    uint32_t required = 0;
    for (uint32_t i = 0; i < encounter->count; i++) {
        const board_label_t *other = window->members[encounter->in_the_way[i]].label;
        required += problem_requires(window->board->problem, other->point);
        if (required > 1 || other->precedence >= label->precedence) return false;
    }
    return true;
}

/* Where that loses the least. All of the member's candidates have been tried. */
static void push_in(window_t *window, uint32_t member) {
    board_label_t *label = window->members[member].label;
    encounter_t best = {.worth = DBL_MAX}, encounter;
    for (uint32_t place = 0; place < label->unrefuted; place++) {
        label_shape_t shape;
        choices_take(window->board, label, place, &shape);
        if (window_meet(window, member, &shape, best.worth, &encounter) &&
            may_push(window, label, &encounter))
            best = encounter;
    }
    if (!best.count) return;
    for (uint32_t i = 0; i < best.count; i++) window_hide(window, best.in_the_way[i]);
    window_show(window, member, &best.shape.shape, choices_cost(window->board, label, &best.shape.shape));
}

bool window_fill(window_t *window, bool pushes, bool *changed) {
    if (!window->waiting_count) return true;
    turn_t *turns = list_turns(window);
    if (!turns) return false;
    for (const turn_t *turn = turns; turn < turns + window->own_count; turn++) {
        if (is_hidden(window, turn->member)) take_cheapest(window, turn->member, INFINITY);
        if (!pushes || !is_hidden(window, turn->member)) continue;
        push_in(window, turn->member);
        *changed |= !is_hidden(window, turn->member);
    }
    free(turns);
    return true;
}

/* A label that stays beside another's dot gets a short leader to its own. */
static void add_stub(window_t *window, uint32_t member) {
    const board_label_t *label = window->members[member].label;
    label_shape_t shape = window->shown[window->members[member].slot].shape;
    if (!label->shifts || shape.has_leader || label->cost <= COST_STUB) return;
    encounter_t encounter;
    if (!choices_move(window->board, label, &shape, (vertex_t){0, 0}) ||
        !window_meet(window, member, &shape, 0, &encounter))
        return;
    double cost = choices_cost(window->board, label, &shape);
    if (cost < label->cost) window_show(window, member, &shape, cost);
}

void window_tidy(window_t *window) {
    for (uint32_t member = 0; member < window->own_count; member++) {
        if (is_hidden(window, member)) continue;
        take_cheapest(window, member, window_cost_of(window, member) - 1e-6);
        add_stub(window, member);
    }
}

bool window_grant_wishes(window_t *window) {
    turn_t *turns = list_turns(window);
    if (!turns) return false;
    for (const turn_t *turn = turns; turn < turns + window->own_count; turn++) {
        const board_label_t *label = window->members[turn->member].label;
        encounter_t encounter;
        if (label->wish && is_hidden(window, turn->member) &&
            window_meet(window, turn->member, label->wish, 0, &encounter))
            window_show(window, turn->member, label->wish, choices_cost(window->board, label, label->wish));
    }
    free(turns);
    return true;
}
