/* What an effort means to the engine, and what each round does.
 *
 * - Anneals start short, and grow from round to round.
 * - A round covers the cells that are expected to yield enough: see yield.h.
 * - The run ends when there are none, or at a cap on its work. The last round takes what is left of that.
 *
 * Work is counted in sweeps of lanes over one average point. */
#pragma once

#include "search/method.h"

enum {
    MERGE_SWEEPS = 60,     /* the work of building a region's lanes, and merging them into one */
    GENERATION_SWEEPS = 30 /* of crossing them in pairs */
};

typedef struct {
    double points;                        /* to cover with regions */
    double smallest, largest;             /* region, in points; INFINITY if there is only one */
    bool is_shared;                       /* the regions take turns, each on all threads */
    uint32_t width;                       /* otherwise: threads that the regions can keep busy */
    uint32_t batches;                     /* anneals that each region gets, as separate tasks */
    uint32_t sweeps, generations, blocks; /* as in recipe.h */
} round_t;

typedef struct {
    uint32_t territories; /* parts of the map; each rank seeds its regions in one of them */
    bool for_loads;       /* most of the work suits them */
    double first_sweeps, growth, most_sweeps;
    double usual_yield; /* labels for a unit of work, below which work does not pay at normal effort */
    double least_yield; /* the same at the job's effort; 0 if it is endless */
    double cap;         /* sweeps over the territory, merges included; INFINITY if the job is endless */
    double smallest_region, largest_region, largest_shared_region;
    uint32_t width; /* threads that a round should keep busy */
} schedule_t;

/* `first_sweeps` and `largest_region` are the user's, or 0. */
schedule_t schedule_for(const job_t *job, const problem_t *reduced, uint32_t first_sweeps,
                        uint32_t largest_region);

/* The round after one of `last_sweeps`, for open cells of so many points. It has no sweeps if `work_left` is
 * too little for it. The first round, after 0 sweeps, always takes place. */
round_t schedule_round(const schedule_t *schedule, uint32_t last_sweeps, double points, double work_left);

/* Of one anneal with its merges, for each point. */
double round_work(const round_t *round);

/* What a round takes of the cap. */
double schedule_work(const schedule_t *schedule, const round_t *round);

/* The size of the next region, when `left` points are still to be covered. Regions shrink towards the end of
 * a round, so that the threads finish together. */
double round_region_size(const round_t *round, double left);
