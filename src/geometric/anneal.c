#include "geometric/anneal.h"

#include <stdlib.h>

#include "geometric/choices.h"
#include "geometric/legibility.h"

enum {
    STEPS_PER_LOOK = 1024, /* at the control */
    HIDDEN_DRAWS = 20,     /* for each of a shown label */
    CALM_SHARE = 4         /* a window with no hidden label takes one in so many of the steps */
};
static double P(const char *n, double d) {
    return getenv(n) ? atof(getenv(n)) : d;
}
static double MOST_HIDDEN_DRAWS, SHIFT_SHARE, JITTER_SHARE, WAIT_GAIN, MOST_WAITED, SWAP_COSTS, HD, TRIES,
    PHID, EJECT;
__attribute__((constructor)) static void tune(void) {
    MOST_HIDDEN_DRAWS = P("HID", 0.85);
    SHIFT_SHARE = P("SHIFT", 0.4);
    JITTER_SHARE = P("JIT", 0.3);
    WAIT_GAIN = P("WAIT", 0.0003);
    MOST_WAITED = P("MOSTW", 2);
    SWAP_COSTS = P("SWAP", 0.2);
    HD = P("HD", 200);
    TRIES = P("TRIES", 30);
    PHID = P("PHID", 0.3);
    EJECT = P("EJECT", 0.01);
}

typedef struct {
    window_t *window;
    anneal_stage_t stage;
    rng_t rng;
} annealer_t;

/* By how much this step may make things worse. */
static double draw_allowance(annealer_t *annealer) {
    return -annealer->stage.temperature * portable_log(1 - rng_unit(&annealer->rng));
}

static bool take_candidate(annealer_t *annealer, board_label_t *label, uint32_t place, label_shape_t *shape) {
    const board_t *board = annealer->window->board;
    if (!label->unrefuted || !choices_take(board, label, place, shape)) return false;
    if (label->listed || !shape->has_leader || rng_unit(&annealer->rng) >= JITTER_SHARE) return true;
    return choices_shift(board, label, shape, &annealer->rng);
}

static bool draw_candidate(annealer_t *annealer, board_label_t *label, label_shape_t *shape) {
    return take_candidate(annealer, label, rng_below(&annealer->rng, label->unrefuted), shape);
}

/* The nearer candidates come first, and are drawn more often. */
static bool draw_near(annealer_t *annealer, board_label_t *label, label_shape_t *shape) {
    uint32_t most = rng_below(&annealer->rng, label->unrefuted) + 1;
    return take_candidate(annealer, label, rng_below(&annealer->rng, most), shape);
}

/* Shows a member that was just pushed out, if one of a few candidates is free and costs no more than `most`.
 */
static bool find_other_place(annealer_t *annealer, uint32_t member, double most) {
    window_t *window = annealer->window;
    board_label_t *label = window->members[member].label;
    for (int tries = 0; tries < TRIES; tries++) {
        label_shape_t shape;
        encounter_t encounter;
        if (!draw_near(annealer, label, &shape) || choices_least_cost(label, &shape) > most) continue;
        if (!window_meet(window, member, &shape, 0, &encounter)) continue;
        double cost = choices_cost(window->board, label, &shape);
        if (cost + window_pair_costs(window, &encounter) > most) continue;
        window_show(window, member, &shape, cost);
        return true;
    }
    return false;
}

/* Takes the place of another label, if that finds a new one that costs no more than what is `saved` and its
 * own. */
static void displace(annealer_t *annealer, uint32_t member, const label_shape_t *shape, double cost,
                     uint32_t other, double saved) {
    window_t *window = annealer->window;
    label_shape_t own_before = window->shown[window->members[member].slot].shape;
    label_shape_t other_before = window->shown[window->members[other].slot].shape;
    double own_cost = window->members[member].label->cost, most = saved + window_cost_of(window, other);
    window_hide(window, other);
    window_show(window, member, shape, cost);
    if (find_other_place(annealer, other, most)) return;
    window_show(window, member, &own_before, own_cost);
    window_show(window, other, &other_before, window->members[other].label->cost);
}

static void move_shown(annealer_t *annealer, uint32_t member) {
    window_t *window = annealer->window;
    board_label_t *label = window->members[member].label;
    label_shape_t shape = window->shown[window->members[member].slot].shape;
    bool shifts = shape.has_leader && !label->listed && rng_unit(&annealer->rng) < SHIFT_SHARE;
    if (shifts ? !choices_shift(window->board, label, &shape, &annealer->rng)
               : !draw_near(annealer, label, &shape))
        return;

    double least = choices_least_cost(label, &shape), allowance = draw_allowance(annealer);
    double now = window_cost_of(window, member);
    if (least > now + allowance) return;
    bool may_displace = annealer->stage.polishes && now - least > EJECT;
    encounter_t encounter;
    if (!window_meet(window, member, &shape, may_displace ? 1.5 * member_worth(window->members + member) : 0,
                     &encounter) ||
        encounter.count > 1)
        return;
    double cost = choices_cost(window->board, label, &shape);
    double saved = now - cost - window_pair_costs(window, &encounter);
    if (!encounter.count && saved + allowance >= 0) window_show(window, member, &shape, cost);
    if (encounter.count && saved > EJECT)
        displace(annealer, member, &shape, cost, *encounter.in_the_way, saved + allowance);
}

/* Worth counts in units of the label's own, so that the temperature suits labels of any weight. */
static void show_hidden(annealer_t *annealer, uint32_t member) {
    window_t *window = annealer->window;
    board_label_t *label = window->members[member].label;
    label_shape_t shape;
    label->waited = (float)fmin(label->waited + WAIT_GAIN, annealer->stage.polishes ? 0 : MOST_WAITED);
    if (label->wish && rng_below(&annealer->rng, NUMBERED / 8) == 0)
        shape = *label->wish;
    else if (!draw_candidate(annealer, label, &shape))
        return;

    encounter_t encounter;
    double worth = member_worth(window->members + member);
    if (!window_meet(window, member, &shape, 1.5 * worth, &encounter)) return;
    double with_others = window_pair_costs(window, &encounter),
           cost = choices_cost(window->board, label, &shape);
    double gain = (worth - encounter.worth) / label->worth, saved = -cost - with_others;
    for (uint32_t i = 0; i < encounter.count; i++) {
        const board_label_t *other = window->members[encounter.in_the_way[i]].label;
        saved += window_cost_of(window, encounter.in_the_way[i]);
        if (other->wish) saved -= COST_LEAVING;
    }
    /* Costs decide only between labels of one worth. */
    if (encounter.count == 1 && window->members[*encounter.in_the_way].label->worth == label->worth)
        gain += (annealer->stage.polishes ? 1 : SWAP_COSTS) * saved;
    if (encounter.count && gain + draw_allowance(annealer) < 0) return;
    for (uint32_t i = 0; i < encounter.count; i++) window_hide(window, encounter.in_the_way[i]);
    window_show(window, member, &shape, cost);
}

static void step(annealer_t *annealer) {
    window_t *window = annealer->window;
    double hidden = HD * window->waiting_count;
    if (rng_unit(&annealer->rng) * (hidden + window->own_count) <
        (annealer->stage.polishes ? PHID : MOST_HIDDEN_DRAWS) * hidden) {
        show_hidden(annealer, window->waiting[rng_below(&annealer->rng, window->waiting_count)]);
        return;
    }
    if (!window->shown_count) return;
    uint32_t member = window->shown[rng_below(&annealer->rng, window->shown_count)].member;
    if (window->members[member].own) move_shown(annealer, member);
}

void window_anneal(window_t *window, anneal_stage_t stage, rng_t rng, const control_t *control) {
    annealer_t annealer = {.window = window, .stage = stage, .rng = rng};
    for (uint32_t member = 0; member < window->own_count; member++) {
        board_label_t *label = window->members[member].label;
        label->waited = stage.polishes ? 0 : label->waited / 2;
    }
    uint64_t steps = (uint64_t)stage.steps * window->own_count;
    for (uint64_t done = 0; done < steps && (stage.polishes || window->waiting_count); done++) {
        if (done % STEPS_PER_LOOK == 0 && control_expired(control)) return;
        step(&annealer);
    }
}
