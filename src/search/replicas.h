/* The engine's optimiser for sparse subproblems: LANES short anneals at once, all merged into the current
 * labeling. */
#pragma once

#include "base/rng.h"
#include "search/merge.h"
#include "search/recipe.h"

/* Working memory of one thread. Starts as {0}. */
typedef struct {
    lane_point_t *point;
    lane_link_t *link;
    lane_state_t *state;
    uint64_t *losses;
    uint8_t *burdened, *positions, *free_flags, *kept_flags;
    uint8_t *slots; /* per point, LANE_POSITIONS entries: the position that each lane value stands for */
    int8_t *yield;  /* per point: the lanes in which its label is free */
    size_t point_room, link_room;
    merger_t merger;
    pool_t pool;
} replicas_t;

/* `choice` obeys the objective's rule, and gets no worse. `doubt` gets, for each point, the share of the
 * lanes that lost its free label, or minus the share that had one where `choice` has none. */
bool replicas_improve(replicas_t *replicas, const recipe_t *recipe, const problem_t *problem,
                      position_t *choice, float *doubt, rng_t *rng);
void replicas_free(replicas_t *replicas);
