/* The anneal that seeks to show more labels. */
#include "geometric/draws.h"
#include "geometric/legibility.h"

/* How the steps are shared out. */
#define HIDDEN_SHARE 0.9 /* at the most; the other steps move shown labels */
#define HIDDEN_ODDS 200  /* against a shown one, for a label to be drawn */
#define SHIFT_SHARE 0.8  /* of a shown label's steps; the others draw a candidate */
#define NEAR_SHARE 0.4   /* of a hidden label's draws, which favour near places */

/* In units of a label's own worth. */
#define WAIT_PER_STEP 0.0001F
#define WAIT_OF_LAST 0.004F /* more, for the last hidden label; less with the square of their number */
#define MOST_WAITED 2
#define MOST_PUSHED_OUT 1.2 /* at these temperatures, a step that loses more is never taken */

static void show_cheaply(window_t *window, uint32_t member, const label_shape_t *shape) {
    window_show(window, member, shape, choices_least_cost(window->members[member].label, shape));
}

static void move_shown(annealer_t *annealer, uint32_t member, bool *failed) {
    const board_label_t *label = annealer->window->members[member].label;
    draw_t draw = {.near = true, .most_cost = label->cost + draw_allowance(annealer)};
    encounter_t encounter;
    bool shifts = label->shifts && rng_unit(&annealer->rng) < SHIFT_SHARE;
    if (shifts ? !draw_shift(annealer, member, &encounter)
               : !draw_encounter(annealer, member, draw, &encounter, failed))
        return;
    if (choices_least_cost(label, &encounter.shape.shape) <= draw.most_cost)
        show_cheaply(annealer->window, member, &encounter.shape.shape);
}

/* Worth counts in units of the label's own, so that the temperature suits labels of any weight. */
static void show_hidden(annealer_t *annealer, uint32_t number, bool *failed) {
    window_t *window = annealer->window;
    member_t *member = window->members + number;
    const board_label_t *label = member->label;
    float waiting = (float)window->waiting_count, wait = WAIT_PER_STEP + WAIT_OF_LAST / (waiting * waiting);
    if (label->waited < MOST_WAITED) member_set_waited(member, label->waited + wait);
    encounter_t encounter;
    draw_t draw = {.near = rng_unit(&annealer->rng) < NEAR_SHARE,
                   .most_worth = MOST_PUSHED_OUT * member->worth,
                   .most_cost = INFINITY};
    if (!draw_encounter(annealer, number, draw, &encounter, failed)) return;

    double gain =
        (member->worth - encounter.worth) / label->worth - choices_least_cost(label, &encounter.shape.shape);
    for (uint32_t i = 0; i < encounter.count; i++) {
        const board_label_t *other = window->members[encounter.in_the_way[i]].label;
        gain += other->cost;
        if (other->wish && other->worth == label->worth) gain -= COST_LEAVING;
    }
    if (encounter.count && gain + draw_allowance(annealer) < 0) return;
    for (uint32_t i = 0; i < encounter.count; i++) window_hide(window, encounter.in_the_way[i]);
    show_cheaply(window, number, &encounter.shape.shape);
}

bool anneal_to_show(annealer_t *annealer) {
    window_t *window = annealer->window;
    bool failed = !refusals_clear(annealer->refusals, window);
    for (uint32_t i = 0; i < window->own_count; i++) {
        member_t *member = window->members + i;
        member_set_waited(member, member->label->waited / 2);
        if (member->slot != NOT_SHOWN)
            member->label->cost =
                (float)choices_least_cost(member->label, &window->shown[member->slot].shape);
    }
    uint64_t steps = annealer->steps * window->own_count;
    for (uint64_t step = 0; step < steps && window->waiting_count && !failed; step++) {
        if (step % STEPS_PER_LOOK == 0 && control_expired(annealer->control)) break;
        double hidden = (double)HIDDEN_ODDS * window->waiting_count;
        if (rng_unit(&annealer->rng) * (hidden + window->own_count) < HIDDEN_SHARE * hidden) {
            show_hidden(annealer, window->waiting[rng_below(&annealer->rng, window->waiting_count)], &failed);
            continue;
        }
        uint32_t member = draw_shown(annealer);
        if (member != NOT_SHOWN) move_shown(annealer, member, &failed);
    }
    return !failed;
}
