#include "geometric/moves.h"

#include <float.h>

#include "geometric/choices.h"
#include "geometric/places.h"

/* In this share of the draws, the whole spiral is shifted at random, so that a label can reach any spot. */
#define SHIFTED_SHARE 0.55
#define SPIRAL_SHIFT 2.5 /* times a label's own step */
#define CHOICE_HEAT 0.45 /* the temperature of the choice among places, beside the anneal's */

bool draw_place(annealer_t *annealer, uint32_t member, energy_terms_t terms, move_t *move) {
    window_t *window = annealer->window;
    board_label_t *label = window->members[member].label;
    const places_t *places = &label->places;
    if (!places->blocks && !places_list(window->board, label)) annealer->failed = true;
    if (!places->count) return false;

    uint64_t bits = rng_next(&annealer->rng);
    bool shifts = places->first_on_spiral < places->count && (double)(bits & 0xff) < 256 * SHIFTED_SHARE;
    uint32_t first = shifts ? places->first_on_spiral : 0;
    vertex_t shift = {0, 0};
    if (shifts) shift = choices_random_shift(places->blocks->height * SPIRAL_SHIFT, &annealer->rng);
    place_search_t search = {.blocks = places->blocks + first,
                             .block_count = places->count - first,
                             .shift_x = (float)shift.x,
                             .shift_y = (float)shift.y,
                             .mind = (float)annealer->mind,
                             .heat = (float)(annealer->temperature * CHOICE_HEAT),
                             .scale = (float)terms.scale,
                             .least = (float)terms.least,
                             .limit = (float)terms.limit,
                             .noise = annealer->noise,
                             .noise_at = (uint32_t)(bits >> 32)};
    uint32_t place = window_best_place(window, member, &search);
    if (place == NO_PLACE) return false;

    place += first * BLOCK_PLACES;
    label_shape_t shape = places_shape(window->board, label, place);
    if (shifts && !choices_move(window->board, label, &shape, shift)) return false;
    if (!window_meet(window, member, &shape, DBL_MAX, &move->encounter)) return false;
    move->cost = shifts ? choices_cost(window->board, label, &shape)
                        : places_cost(window->board, label, place, &shape);
    move->pair_costs = window_pair_costs(window, &move->encounter);
    return true;
}

bool draw_shift(annealer_t *annealer, uint32_t member, double most, move_t *move) {
    window_t *window = annealer->window;
    const board_label_t *label = window->members[member].label;
    label_shape_t shape = window->shown[window->members[member].slot].shape;
    vertex_t shift = choices_random_shift(shape.box.y1 - shape.box.y0, &annealer->rng);
    if (!choices_move(window->board, label, &shape, shift) || choices_least_cost(label, &shape) > most ||
        !window_meet(window, member, &shape, 0, &move->encounter))
        return false;
    move->cost = choices_cost(window->board, label, &shape);
    move->pair_costs = window_pair_costs(window, &move->encounter);
    return true;
}

void make_move(window_t *window, const move_t *move) {
    const encounter_t *encounter = &move->encounter;
    for (uint32_t i = 0; i < encounter->count; i++) window_hide(window, encounter->in_the_way[i]);
    window_show(window, encounter->shape.member, &encounter->shape.shape, move->cost, move->pair_costs);
}
