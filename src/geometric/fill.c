#include "geometric/fill.h"

#include <float.h>
#include <stdlib.h>

#include "geometric/choices.h"
#include "geometric/legibility.h"
#include "geometric/places.h"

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

/* Moves the member there if that is free, and costs less in all than `least`, which it then lowers. `place`
 * is NO_PLACE unless the shape is one of its places. */
static void take_if_cheaper(window_t *window, uint32_t member, const label_shape_t *shape, uint32_t place,
                            double *least) {
    board_label_t *label = window->members[member].label;
    encounter_t encounter;
    if (!window_meet(window, member, shape, 0, &encounter)) return;
    double cost = place == NO_PLACE ? choices_cost(window->board, label, shape)
                                    : places_cost(window->board, label, place, shape);
    double pair_costs = window_pair_costs(window, &encounter);
    if (cost + pair_costs >= *least) return;
    *least = cost + pair_costs;
    window_show(window, member, shape, cost, pair_costs);
}

/* Moves the member to its cheapest free place, if that costs less than `least`. Returns false if memory runs
 * out. */
static bool take_cheapest(window_t *window, uint32_t member, double least) {
    const board_t *board = window->board;
    board_label_t *label = window->members[member].label;
    const places_t *places = &label->places;
    label_shape_t shape;
    for (uint32_t number = 0; !places->blocks && number < places_usual_count(board, label); number++) {
        if (!label->listed && least <= choices_position_cost((position_t)number)) return true;
        if (places_usual(board, label, number, &shape) && choices_least_cost(label, &shape) < least)
            take_if_cheaper(window, member, &shape, NO_PLACE, &least);
    }
    if (!places->blocks && (!label->shifts || least <= COST_ANY_LEADER)) return true;
    if (!places_list(board, label)) return false;
    for (uint32_t place = 0; place < places->count * BLOCK_PLACES; place++) {
        if (places_least_cost(places, place) >= least) continue;
        shape = places_shape(board, label, place);
        take_if_cheaper(window, member, &shape, place, &least);
    }
    return true;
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

/* Where that loses the least. Returns false if memory runs out. */
static bool push_in(window_t *window, uint32_t member) {
    board_label_t *label = window->members[member].label;
    if (!places_list(window->board, label)) return false;
    encounter_t best = {.worth = DBL_MAX}, encounter;
    double least = INFINITY;
    for (uint32_t place = 0; place < label->places.count * BLOCK_PLACES; place++) {
        double cost = places_least_cost(&label->places, place);
        if (isinf(cost)) continue;
        label_shape_t shape = places_shape(window->board, label, place);
        if (!window_meet(window, member, &shape, best.worth, &encounter) ||
            !may_push(window, label, &encounter))
            continue;
        if (encounter.worth == best.worth && cost >= least) continue;
        best = encounter;
        least = cost;
    }
    if (!best.count) return true;
    for (uint32_t i = 0; i < best.count; i++) window_hide(window, best.in_the_way[i]);
    window_show(window, member, &best.shape.shape, choices_cost(window->board, label, &best.shape.shape), 0);
    return true;
}

bool window_fill(window_t *window, bool pushes, bool *changed) {
    if (!window->waiting_count) return true;
    turn_t *turns = list_turns(window);
    bool ok = turns != NULL;
    for (uint32_t i = 0; ok && i < window->own_count; i++) {
        uint32_t member = turns[i].member;
        if (is_hidden(window, member)) ok = take_cheapest(window, member, INFINITY);
        if (!ok || !pushes || !is_hidden(window, member)) continue;
        ok = push_in(window, member);
        *changed |= !is_hidden(window, member);
    }
    free(turns);
    return ok;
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
    if (cost < label->cost) window_show(window, member, &shape, cost, 0);
}

bool window_tidy(window_t *window) {
    for (uint32_t member = 0; member < window->own_count; member++) {
        if (is_hidden(window, member)) continue;
        if (!take_cheapest(window, member, window_cost_of(window, member) - 1e-6)) return false;
        add_stub(window, member);
    }
    return true;
}

bool window_grant_wishes(window_t *window) {
    turn_t *turns = list_turns(window);
    if (!turns) return false;
    for (const turn_t *turn = turns; turn < turns + window->own_count; turn++) {
        const board_label_t *label = window->members[turn->member].label;
        encounter_t encounter;
        if (label->wish && is_hidden(window, turn->member) &&
            window_meet(window, turn->member, label->wish, 0, &encounter))
            window_show(window, turn->member, label->wish, choices_cost(window->board, label, label->wish),
                        0);
    }
    free(turns);
    return true;
}
