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

/* Where weights differ widely, a heavy label must be able to move through light ones, or it would stand in
 * the way of other heavy ones for good. With these, such plots gained 4 to 6%, and those of even weights lost
 * 4%. */
#define PUSHED_WORTH 0.3     /* what the labels that a shown one pushes out count, beside their worth */
#define WEIGHTED_HEAT 3      /* for a hidden label */
enum { WEIGHTED_DRAWS = 4 }; /* of hidden labels, of which the heaviest takes the step */

static void move_shown(annealer_t *annealer, uint32_t member) {
    const member_t *own = annealer->window->members + member;
    bool pushes = annealer->window->board->weights_differ;
    double limit =
        annealer->mind * (own->label->cost + own->pair_costs) + SHOWN_HEAT * draw_allowance(annealer);
    energy_terms_t terms = {
        .limit = limit, .scale = PUSHED_WORTH / own->label->worth, .least = pushes ? 0 : INFINITY};
    move_t move;
    bool shifts = own->label->shifts && rng_unit(&annealer->rng) < SHIFT_SHARE;
    bool drawn = shifts ? draw_shift(annealer, member, limit / annealer->mind, &move)
                        : draw_place(annealer, member, terms, &move);
    if (!drawn || (move.encounter.count && !pushes)) return;
    for (uint32_t i = 0; i < move.encounter.count; i++)
        if (annealer->window->members[move.encounter.in_the_way[i]].label->wish) return;
    if (terms.scale * move.encounter.worth + annealer->mind * (move.cost + move.pair_costs) <= limit)
        make_move(annealer->window, &move);
}

static uint32_t draw_hidden(annealer_t *annealer) {
    const window_t *window = annealer->window;
    uint32_t heaviest = window->waiting[rng_below(&annealer->rng, window->waiting_count)];
    for (int draws = 1; window->board->weights_differ && draws < WEIGHTED_DRAWS; draws++) {
        uint32_t other = window->waiting[rng_below(&annealer->rng, window->waiting_count)];
        if (window->members[other].label->worth > window->members[heaviest].label->worth) heaviest = other;
    }
    return heaviest;
}

/* Worth counts in units of the label's own, so that the temperature suits labels of any weight. */
static void show_hidden(annealer_t *annealer, uint32_t number) {
    window_t *window = annealer->window;
    member_t *member = window->members + number;
    const board_label_t *label = member->label;
    float waiting = (float)window->waiting_count, wait = WAIT_PER_STEP + WAIT_OF_LAST / (waiting * waiting);
    if (label->waited < MOST_WAITED) member_set_waited(member, label->waited + wait);
    double heat = window->board->weights_differ ? WEIGHTED_HEAT : 1;
    double limit = 1 + label->waited + heat * draw_allowance(annealer);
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
            show_hidden(annealer, draw_hidden(annealer));
            continue;
        }
        uint32_t member = draw_shown(annealer);
        if (member != NOT_SHOWN && is_near_hidden(annealer, member)) move_shown(annealer, member);
    }
    for (member_t *member = window->members; member < window->members + window->own_count; member++)
        member->label->waited *= WAIT_KEPT;
    return !annealer->failed;
}
