/* The anneal that seeks to show more labels. */
#include "geometric/legibility.h"
#include "geometric/moves.h"

/* How the steps are shared out. */
#define HIDDEN_SHARE 0.5 /* at the most; the other steps move shown labels */
#define HIDDEN_ODDS 100  /* against a shown one, for a label to be drawn */
#define SHIFT_SHARE 0.75 /* of a shown label's steps; the others draw a place */

#define SHOWN_HEAT 0.33 /* shown labels move at a lower temperature, which keeps them packed */
#define NEAR_HIDDEN 0.5 /* of the reach: while few are hidden, only the labels this near to one move */
enum { FEW_HIDDEN = 16 };

/* In units of a label's own worth. */
#define WAIT_PER_STEP 0.004F
#define WAIT_OF_LAST 0.15F /* more, for the last hidden label; less with the square of their number */
#define MOST_WAITED 1.1F   /* just enough to push out two */
#define WAIT_KEPT 0.5F     /* from one pass to the next */

static void move_shown(annealer_t *annealer, uint32_t member) {
    const member_t *own = annealer->window->members + member;
    double limit =
        annealer->mind * (own->label->cost + own->pair_costs) + SHOWN_HEAT * draw_allowance(annealer);
    energy_terms_t only_free = {.limit = limit, .scale = 1, .least = INFINITY};
    move_t move;
    bool shifts = own->label->shifts && rng_unit(&annealer->rng) < SHIFT_SHARE;
    bool drawn = shifts ? draw_shift(annealer, member, limit / annealer->mind, &move)
                        : draw_place(annealer, member, only_free, &move);
    if (drawn && !move.encounter.count && annealer->mind * (move.cost + move.pair_costs) <= limit)
        make_move(annealer->window, &move);
}

/* Worth counts in units of the label's own, so that the temperature suits labels of any weight. */
static void show_hidden(annealer_t *annealer, uint32_t number) {
    window_t *window = annealer->window;
    member_t *member = window->members + number;
    const board_label_t *label = member->label;
    float waiting = (float)window->waiting_count, wait = WAIT_PER_STEP + WAIT_OF_LAST / (waiting * waiting);
    if (label->waited < MOST_WAITED) member_set_waited(member, label->waited + wait);
    double limit = 1 + label->waited + draw_allowance(annealer);
    move_t move;
    energy_terms_t terms = {.limit = limit, .scale = 1 / label->worth};
    if (!draw_place(annealer, number, terms, &move)) return;

    double cost = move.cost + move.pair_costs, leaving = 0;
    for (uint32_t i = 0; i < move.encounter.count; i++) {
        const member_t *other = window->members + move.encounter.in_the_way[i];
        cost -= other->label->cost + other->pair_costs;
        if (other->label->wish && other->label->worth == label->worth) leaving += COST_LEAVING;
    }
    if (!move.encounter.count ||
        move.encounter.worth / label->worth + annealer->mind * cost + leaving <= limit)
        make_move(window, &move);
}

static bool is_near_hidden(annealer_t *annealer, uint32_t member) {
    const window_t *window = annealer->window;
    if (window->waiting_count > FEW_HIDDEN) return true;
    vertex_t dot = window->members[member].label->dot;
    for (uint32_t i = 0; i < window->waiting_count; i++) {
        const board_label_t *hidden = window->members[window->waiting[i]].label;
        if (vertex_distance(dot, hidden->dot) < NEAR_HIDDEN * window->board->reach) return true;
    }
    return false;
}

bool anneal_to_show(annealer_t *annealer) {
    window_t *window = annealer->window;
    uint64_t steps = (uint64_t)(annealer->steps * window->own_count);
    for (uint64_t step = 0; step < steps && window->waiting_count && !annealer->failed; step++) {
        if (step % STEPS_PER_LOOK == 0 && control_expired(annealer->control)) break;
        double hidden = (double)HIDDEN_ODDS * window->waiting_count;
        if (rng_unit(&annealer->rng) * (hidden + window->own_count) < HIDDEN_SHARE * hidden) {
            show_hidden(annealer, window->waiting[rng_below(&annealer->rng, window->waiting_count)]);
            continue;
        }
        uint32_t member = draw_shown(annealer);
        if (member != NOT_SHOWN && is_near_hidden(annealer, member)) move_shown(annealer, member);
    }
    for (member_t *member = window->members; member < window->members + window->own_count; member++)
        member->label->waited *= WAIT_KEPT;
    return !annealer->failed;
}
