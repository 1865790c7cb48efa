/* The random draws that both anneals make. */
#pragma once

#include "geometric/anneal.h"
#include "geometric/choices.h"

enum { STEPS_PER_LOOK = 1024 }; /* at the control */

/* By how much this step may make things worse. */
static inline double draw_allowance(annealer_t *annealer) {
    return -annealer->temperature * portable_log(1 - rng_unit(&annealer->rng));
}

/* A place among the label's candidates. The nearer ones come first, and are drawn more often. */
static inline uint32_t draw_near_place(annealer_t *annealer, const board_label_t *label) {
    uint64_t bits = rng_next(&annealer->rng);
    return (uint32_t)((((bits >> 32) * (uint32_t)bits) >> 32) * label->unrefuted >> 32);
}

/* One of the window's own shown labels, or NOT_SHOWN if the draw missed. */
static inline uint32_t draw_shown(annealer_t *annealer) {
    const window_t *window = annealer->window;
    if (!window->shown_count) return NOT_SHOWN;
    uint32_t member = window->shown[rng_below(&annealer->rng, window->shown_count)].member;
    return window->members[member].own ? member : NOT_SHOWN;
}

typedef struct {
    bool near;         /* favours near places */
    double most_worth; /* of what is in the way */
    double most_cost;  /* of the candidate by itself */
} draw_t;

/* Draws a candidate of a member, and finds what is in its way. Returns the candidate's refusal, or NULL if it
 * is outside the draw's bounds. Sets `failed` too if memory runs out. */
static inline refusal_t *draw_encounter(annealer_t *annealer, uint32_t member, draw_t draw,
                                        encounter_t *encounter, bool *failed) {
    window_t *window = annealer->window;
    refusals_t *refusals = annealer->refusals;
    board_label_t *label = window->members[member].label;
    if (!refusals->first[member] && !refusals_list(refusals, window, member)) *failed = true;
    if (*failed || !label->unrefuted) return NULL;
    uint32_t place =
        draw.near ? draw_near_place(annealer, label) : rng_below(&annealer->rng, label->unrefuted);
    refusal_t *refusal = refusals->items + refusals->first[member] + place;
    if (refusal->cost > draw.most_cost || refusal_holds(refusal, window, draw.most_worth)) return NULL;
    label_shape_t shape;
    choices_take(window->board, label, place, &shape);
    if (window_meet(window, member, &shape, draw.most_worth, encounter)) return refusal;
    refusal_note(refusal, window, encounter);
    return NULL;
}

/* Draws a small shift of a shown member, which packs labels and makes room between them. Returns false unless
 * that place is free. */
static inline bool draw_shift(annealer_t *annealer, uint32_t member, encounter_t *encounter) {
    window_t *window = annealer->window;
    label_shape_t shape = window->shown[window->members[member].slot].shape;
    vertex_t shift = choices_random_shift(&shape, &annealer->rng);
    return choices_move(window->board, window->members[member].label, &shape, shift) &&
           window_meet(window, member, &shape, 0, encounter);
}
