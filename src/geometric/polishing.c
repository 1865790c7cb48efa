/* The anneal that seeks lower costs. */
#include "geometric/draws.h"
#include "geometric/legibility.h"

#define CONTENT_COST COST_LAST_POSITION /* a label that costs no more has little to gain */
#define CONTENT_SHARE 0.4 /* of its steps, which such a label still takes, to make room for others */
#define SHIFT_SHARE 0.25  /* of the steps of a label that has a leader or needs one */
#define LEAST_SAVED 0.004 /* for which a label displaces another */
enum { DISPLACED_TRIES = 60 };

static double cost_of_encounter(const window_t *window, const encounter_t *encounter, double *own) {
    *own =
        choices_cost(window->board, window->members[encounter->shape.member].label, &encounter->shape.shape);
    return *own + window_pair_costs(window, encounter);
}

/* Shows a member that was just pushed out, if one of a few candidates is free and costs no more than `most`.
 */
static bool find_other_place(annealer_t *annealer, uint32_t member, double most, bool *failed) {
    window_t *window = annealer->window;
    for (int tries = 0; tries < DISPLACED_TRIES; tries++) {
        encounter_t encounter;
        double cost = 0;
        if (!draw_encounter(annealer, member, true, 0, &encounter, failed)) continue;
        if (choices_least_cost(window->members[member].label, &encounter.shape.shape) > most) continue;
        if (cost_of_encounter(window, &encounter, &cost) > most) continue;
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
    const member_t *own = window->members + member;
    bool wants_leader = window->shown[own->slot].shape.has_leader || own->label->cost > COST_STUB;
    bool shifts = own->label->shifts && wants_leader && rng_unit(&annealer->rng) < SHIFT_SHARE;
    double most_worth = own->label->cost > CONTENT_COST ? 1.5 * own->worth : 0;
    encounter_t encounter;
    if (shifts ? !draw_shift(annealer, member, &encounter)
               : !draw_encounter(annealer, member, true, most_worth, &encounter, failed))
        return;
    if (encounter.count > 1) return;

    double now = window_cost_of(window, member), allowance = draw_allowance(annealer), cost = 0;
    double most = encounter.count ? now - LEAST_SAVED : now + allowance;
    if (choices_least_cost(own->label, &encounter.shape.shape) > most) return;
    double then = cost_of_encounter(window, &encounter, &cost);
    if (then > most) return;
    if (encounter.count)
        displace(annealer, &encounter, cost, now - then + allowance, failed);
    else
        window_show(window, member, &encounter.shape.shape, cost);
}

/* Costs decide only between two labels of one worth. */
static void show_hidden(annealer_t *annealer, uint32_t member, bool *failed) {
    window_t *window = annealer->window;
    const member_t *own = window->members + member;
    encounter_t encounter;
    if (!draw_encounter(annealer, member, true, own->worth, &encounter, failed)) return;
    double most = INFINITY, cost = 0;
    if (encounter.count && encounter.worth == own->worth) {
        if (encounter.count > 1 || window->members[*encounter.in_the_way].label->wish) return;
        most = window_cost_of(window, *encounter.in_the_way) + draw_allowance(annealer);
    }
    if (choices_least_cost(own->label, &encounter.shape.shape) > most ||
        cost_of_encounter(window, &encounter, &cost) > most)
        return;
    for (uint32_t i = 0; i < encounter.count; i++) window_hide(window, encounter.in_the_way[i]);
    window_show(window, member, &encounter.shape.shape, cost);
}

bool anneal_to_polish(annealer_t *annealer) {
    window_t *window = annealer->window;
    bool failed = !refusals_clear(annealer->refusals, window);
    uint64_t steps = annealer->steps * window->own_count;
    for (uint64_t step = 0; step < steps && !failed; step++) {
        if (step % STEPS_PER_LOOK == 0 && control_expired(annealer->control)) break;
        if (window->waiting_count && rng_below(&annealer->rng, window->own_count) < window->waiting_count) {
            show_hidden(annealer, window->waiting[rng_below(&annealer->rng, window->waiting_count)], &failed);
            continue;
        }
        uint32_t member = draw_shown(annealer);
        if (member == NOT_SHOWN) continue;
        if (window->members[member].label->cost <= CONTENT_COST && rng_unit(&annealer->rng) > CONTENT_SHARE)
            continue;
        move_shown(annealer, member, &failed);
    }
    return !failed;
}
