/* The engine's optimiser for sparse subproblems: a population of LANES anneals.
 *
 * After a first anneal from scratch come generations. In each, the lanes meet in pairs, each takes from the
 * other whatever is better there, and all are annealed a little more, cold. Last, all are merged into one. */
#pragma once

#include "search/annealing.h"
#include "search/merge.h"

/* Working memory. Starts as {0}. */
typedef struct {
    annealing_t annealing;
    merger_t *mergers; /* per thread */
    int threads;
    uint32_t *disputes; /* per point */
    size_t dispute_room;
} replicas_t;

/* `choice` obeys the objective's rule, and gets no worse. `doubt` gets, for each point, how often a merge
 * found one of two lanes better there, although each had been merged before. */
bool replicas_improve(replicas_t *replicas, const recipe_t *recipe, const problem_t *problem,
                      position_t *choice, float *doubt, rng_t *rng);
void replicas_free(replicas_t *replicas);
