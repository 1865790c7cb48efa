/* The anneal that seeks lower costs. */
#include "geometric/draws.h"
#include "geometric/legibility.h"

#define CONTENT_COST COST_LAST_POSITION /* a label that costs no more has little to gain */
#define CONTENT_SHARE 0.4 /* of its steps, which such a label still takes, to make room for others */
#define SHIFT_SHARE 0.5   /* of the steps of a label that has a leader or needs one */
#define LEAST_SAVED 0.001 /* for which a label displaces another */
enum { DISPLACED_TRIES = 150 };

/* Draws a candidate that keeps within the bounds, and gives its full cost by itself. */
static bool draw_costed(annealer_t *annealer, uint32_t member, draw_t draw, encounter_t *encounter,
                        double *cost, bool *failed) {
    const window_t *window = annealer->window;
    refusal_t *refusal = draw_encounter(annealer, member, draw, encounter, failed);
    if (!refusal) return false;
    *cost = choices_cost(window->board, window->members[member].label, &encounter->shape.shape);
    refusal->cost = (float)*cost;
    return *cost <= draw.most_cost;
}

static bool shift_costed(annealer_t *annealer, uint32_t member, encounter_t *encounter, double *cost) {
    const window_t *window = annealer->window;
    if (!draw_shift(annealer, member, encounter)) return false;
    *cost = choices_cost(window->board, window->members[member].label, &encounter->shape.shape);
    return true;
}

/* With its neighbours. */
static double recount_cost(window_t *window, uint32_t member) {
    double cost = window_cost_of(window, member);
    window->members[member].pair_costs = (float)(cost - window->members[member].label->cost);
    return cost;
}

/* Shows a member that was just pushed out, if one of a few candidates is free and costs no more than `most`.
 */
static bool find_other_place(annealer_t *annealer, uint32_t member, double most, bool *failed) {
    window_t *window = annealer->window;
    for (int tries = 0; tries < DISPLACED_TRIES; tries++) {
        encounter_t encounter;
        double cost = 0;
        if (!draw_costed(annealer, member, (draw_t){.near = true, .most_cost = most}, &encounter, &cost,
                         failed))
            continue;
        if (cost + window_pair_costs(window, &encounter) > most) continue;
        window_show(window, member, &encounter.shape.shape, cost);
        return true;
    }
    return false;
}

/* Takes the place of another label, if that finds a new one that costs no more than its own and what is
 * `saved`. */
static void displace(annealer_t *annealer, const encounter_t *encounter, double cost, double saved,
                     bool *failed) {
    window_t *window = annealer->window;
    uint32_t member = encounter->shape.member, other = *encounter->in_the_way;
    label_shape_t own_before = window->shown[window->members[member].slot].shape;
    label_shape_t other_before = window->shown[window->members[other].slot].shape;
    double own_cost = window->members[member].label->cost, most = saved + window_cost_of(window, other);
    window_hide(window, other);
    window_show(window, member, &encounter->shape.shape, cost);
    if (find_other_place(annealer, other, most, failed)) return;
    window_show(window, member, &own_before, own_cost);
    window_show(window, other, &other_before, window->members[other].label->cost);
}

static void move_shown(annealer_t *annealer, uint32_t member, bool *failed) {
    window_t *window = annealer->window;
    member_t *own = window->members + member;
    double last_counted = own->label->cost + own->pair_costs;
    bool content = last_counted <= CONTENT_COST;
    if (content && rng_unit(&annealer->rng) > CONTENT_SHARE) return;

    bool wants_leader = window->shown[own->slot].shape.position == HIDDEN || last_counted > COST_STUB;
    bool shifts = own->label->shifts && wants_leader && rng_unit(&annealer->rng) < SHIFT_SHARE;
    double allowance = draw_allowance(annealer), cost = 0;
    draw_t draw = {
        .near = true, .most_worth = content ? 0 : 1.5 * own->worth, .most_cost = last_counted + allowance};
    encounter_t encounter;
    if (shifts ? !shift_costed(annealer, member, &encounter, &cost)
               : !draw_costed(annealer, member, draw, &encounter, &cost, failed))
        return;
    if (encounter.count > 1 || cost > draw.most_cost) return;

    double pair_costs = window_pair_costs(window, &encounter);
    double saved = recount_cost(window, member) - cost - pair_costs;
    if (encounter.count) {
        if (saved >= LEAST_SAVED) displace(annealer, &encounter, cost, saved + allowance, failed);
    } else if (saved + allowance >= 0) {
        window_show(window, member, &encounter.shape.shape, cost);
        own->pair_costs = (float)pair_costs;
    }
}

/* Costs decide only between two labels of one worth. */
static void show_hidden(annealer_t *annealer, uint32_t member, bool *failed) {
    window_t *window = annealer->window;
    const member_t *own = window->members + member;
    encounter_t encounter;
    draw_t draw = {.near = true, .most_worth = own->worth, .most_cost = INFINITY};
    double most = INFINITY, cost = 0;
    if (!draw_costed(annealer, member, draw, &encounter, &cost, failed)) return;
    double in_all = cost + window_pair_costs(window, &encounter);
    if (encounter.count && encounter.worth == own->worth) {
        if (encounter.count > 1 || window->members[*encounter.in_the_way].label->wish) return;
        most = window_cost_of(window, *encounter.in_the_way) + draw_allowance(annealer);
    }
    if (in_all > most) return;
    for (uint32_t i = 0; i < encounter.count; i++) window_hide(window, encounter.in_the_way[i]);
    window_show(window, member, &encounter.shape.shape, cost);
}

bool anneal_to_polish(annealer_t *annealer) {
    window_t *window = annealer->window;
    bool failed = !refusals_clear(annealer->refusals, window);
    for (uint32_t member = 0; member < window->own_count; member++)
        if (window->members[member].slot != NOT_SHOWN) recount_cost(window, member);
    uint64_t steps = annealer->steps * window->own_count;
    for (uint64_t step = 0; step < steps && !failed; step++) {
        if (step % STEPS_PER_LOOK == 0 && control_expired(annealer->control)) break;
        if (window->waiting_count && rng_below(&annealer->rng, window->own_count) < window->waiting_count) {
            show_hidden(annealer, window->waiting[rng_below(&annealer->rng, window->waiting_count)], &failed);
            continue;
        }
        uint32_t member = draw_shown(annealer);
        if (member != NOT_SHOWN) move_shown(annealer, member, &failed);
    }
    return !failed;
}
