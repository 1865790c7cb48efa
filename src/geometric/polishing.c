/* The anneal that seeks lower costs. */
#include "geometric/legibility.h"
#include "geometric/moves.h"

#define CONTENT_COST COST_LAST_POSITION /* a label that costs no more has little to gain */
#define CONTENT_SHARE 0.1 /* of its steps, which such a label still takes, to make room for others */
#define URGENT_COST 0.055 /* a label that costs this much takes all its steps */
#define SHIFT_SHARE 0.3   /* of the steps of a label that has a leader or needs one */
#define CHAIN_SHARE 0.75  /* of the other steps of a label that is not content */
#define HIDDEN_STEPS 0.7  /* of a hidden label, for each that a shown one gets */

/* A place that another label holds must leave this share of the gain, for that label's new place. */
#define RESERVE_SHARE 0.55
#define LIMIT_SLACK 0.012 /* for the noise in the energies of places */
#define NO_WORTH 1e-20    /* as a scale: the label in the way counts as there, but its worth does not */
enum { LONGEST_CHAIN = 4 };

typedef struct {
    uint32_t member;
    label_shape_t shape;
    float cost, pair_costs;
} undo_t;

static undo_t remember(const window_t *window, uint32_t member) {
    const member_t *own = window->members + member;
    return (undo_t){member, window->shown[own->slot].shape, own->label->cost, own->pair_costs};
}

static energy_terms_t terms_with(double spare, bool may_displace) {
    double reserve = may_displace ? fmax(spare * RESERVE_SHARE, 0) : INFINITY;
    return (energy_terms_t){.limit = spare + LIMIT_SLACK, .scale = NO_WORTH, .least = reserve};
}

/* An ejection chain: the member takes a place, and the label that stood there looks for another, which may
 * again be taken. All go back unless the last finds a free one, and the costs have risen by no more than
 * `spare`. */
static void move_in_chain(annealer_t *annealer, uint32_t member, double spare, uint32_t longest) {
    window_t *window = annealer->window;
    undo_t undos[LONGEST_CHAIN + 1] = {remember(window, member)};
    uint32_t length = 0;
    for (move_t move; draw_place(annealer, member, terms_with(spare, length + 1 < longest), &move);) {
        spare -= move.cost + move.pair_costs;
        if (spare < 0 || move.encounter.count > 1 || (move.encounter.count && length + 1 == longest)) break;
        if (!move.encounter.count) {
            make_move(window, &move);
            return;
        }
        member = *move.encounter.in_the_way;
        undos[++length] = remember(window, member);
        spare += window_cost_of(window, member);
        make_move(window, &move);
    }
    for (uint32_t i = length + 1; length && i-- > 0;)
        window_show(window, undos[i].member, &undos[i].shape, undos[i].cost, undos[i].pair_costs);
}

static void move_shown(annealer_t *annealer, uint32_t member) {
    window_t *window = annealer->window;
    const member_t *own = window->members + member;
    double last_counted = own->label->cost + own->pair_costs;
    bool content = last_counted <= CONTENT_COST;
    if (rng_unit(&annealer->rng) > CONTENT_SHARE + last_counted / URGENT_COST) return;

    double spare = window_cost_of(window, member) + draw_allowance(annealer);
    bool wants_leader = window->shown[own->slot].shape.position == HIDDEN || last_counted > COST_STUB;
    move_t move;
    if (own->label->shifts && wants_leader && rng_unit(&annealer->rng) < SHIFT_SHARE) {
        if (draw_shift(annealer, member, spare, &move) && move.cost + move.pair_costs <= spare)
            make_move(window, &move);
        return;
    }
    move_in_chain(annealer, member, spare,
                  !content && rng_unit(&annealer->rng) < CHAIN_SHARE ? LONGEST_CHAIN : 1);
}

/* Costs decide only between two labels of one worth. */
static void show_hidden(annealer_t *annealer, uint32_t member) {
    window_t *window = annealer->window;
    const member_t *own = window->members + member;
    double allowance = draw_allowance(annealer);
    move_t move;
    if (!draw_place(annealer, member, (energy_terms_t){.limit = 1 + allowance, .scale = 1 / own->worth},
                    &move))
        return;
    const encounter_t *encounter = &move.encounter;
    if (encounter->worth > own->worth) return;
    if (encounter->worth == own->worth) {
        if (encounter->count > 1 || window->members[*encounter->in_the_way].label->wish) return;
        if (move.cost + move.pair_costs > window_cost_of(window, *encounter->in_the_way) + allowance) return;
    }
    make_move(window, &move);
}

bool anneal_to_polish(annealer_t *annealer) {
    window_t *window = annealer->window;
    for (uint32_t member = 0; member < window->own_count; member++)
        if (window->members[member].slot != NOT_SHOWN) window_cost_of(window, member);
    uint64_t steps = (uint64_t)(annealer->steps * window->own_count);
    for (uint64_t step = 0; step < steps && !annealer->failed; step++) {
        if (step % STEPS_PER_LOOK == 0 && control_expired(annealer->control)) break;
        if (window->waiting_count &&
            rng_below(&annealer->rng, window->own_count) < window->waiting_count * HIDDEN_STEPS) {
            show_hidden(annealer, window->waiting[rng_below(&annealer->rng, window->waiting_count)]);
            continue;
        }
        uint32_t member = draw_shown(annealer);
        if (member != NOT_SHOWN) move_shown(annealer, member);
    }
    return !annealer->failed;
}
