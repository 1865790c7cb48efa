/* The moves that both anneals draw. */
#pragma once

#include "geometric/anneal.h"

enum { STEPS_PER_LOOK = 256 }; /* at the control */

/* A shape for a member, what is in its way, and what it would cost once those are hidden. */
typedef struct {
    encounter_t encounter;
    double cost, pair_costs;
} move_t;

/* By how much this step may make things worse. */
static inline double draw_allowance(annealer_t *annealer) {
    return -annealer->temperature * portable_log(1 - rng_unit(&annealer->rng));
}

/* One of the window's own shown labels, or NOT_SHOWN if the draw missed. */
static inline uint32_t draw_shown(annealer_t *annealer) {
    const window_t *window = annealer->window;
    if (!window->shown_count) return NOT_SHOWN;
    uint32_t member = window->shown[rng_below(&annealer->rng, window->shown_count)].member;
    return window->members[member].own ? member : NOT_SHOWN;
}

/* The terms of a place's energy, as place_search_t has them. */
typedef struct {
    double limit, scale, least;
} energy_terms_t;

/* Draws one of the member's places, the likelier the less its energy. Returns false if none is below the
 * limit. */
bool draw_place(annealer_t *annealer, uint32_t member, energy_terms_t terms, move_t *move);

/* Draws a small shift of a shown member, which packs labels and makes room between them. Returns false unless
 * that place is free, and costs no more than `most` by itself. */
bool draw_shift(annealer_t *annealer, uint32_t member, double most, move_t *move);

/* Hides those in the way, too. */
void make_move(window_t *window, const move_t *move);
