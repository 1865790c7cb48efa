/* The threads that carry out a round: each region is extracted, optimised, and written to a proposal. */
#pragma once

#include "parallel/regions.h"
#include "search/recipe.h"

/* Starts as {0}. */
typedef struct {
    const job_t *job;
    const reduced_problem_t *reduced;
    regions_t *regions;
    const cooling_t *cooling;
    struct crew_worker *workers; /* per thread */
    uint32_t *local;             /* for subproblem_extract */
    position_t *proposals;       /* what each batch of the round makes of the labeling, one after another */
    size_t proposal_room;
    pool_t pool;
} crew_t;

/* Temperatures are the user's, or 0. crew_free is safe after a failure, and on {0}. */
bool crew_open(crew_t *crew, const job_t *job, regions_t *regions, double hot, double cold);
void crew_free(crew_t *crew);

/* Improves `choice`, a labeling of the reduced problem, in the regions as they are planned, and notes their
 * doubt. `value` is that of the whole labeling, and `number` picks the random streams. */
bool crew_run(crew_t *crew, const round_t *round, uint64_t number, int64_t value, position_t *choice);
