/* The engine's optimiser for crowded, weighted or wide subproblems under `select`: anneals that maintain each
 * candidate's load, so that a visit costs no links. Each starts from the best labeling so far, and is merged
 * into it. Equal weights get one long anneal, and widely spread ones many short ones. */
#pragma once

#include "base/rng.h"
#include "search/recipe.h"
#include "search/slots_merge.h"

/* Working memory of one thread. Starts as {0}. */
typedef struct {
    slots_t slots;
    merger_t merger;
} loads_t;

enum { LOAD_SWEEPS = 3 }; /* take about as long as one sweep of lanes */

/* Whether loads do better on this problem than lanes do in the same time. */
bool loads_suit(const problem_t *problem);

/* Whether more than a few weights are far above the rest. */
bool loads_face_spread(const problem_t *problem);

/* `choice` obeys the rule, and gets no worse. `doubt` gets, for each point, the share of the anneals that
 * disagreed with the labeling before them, times its weight. */
bool loads_improve(loads_t *loads, const recipe_t *recipe, const problem_t *problem, position_t *choice,
                   float *doubt, rng_t *rng);
void loads_free(loads_t *loads);
