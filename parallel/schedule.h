/* How much the engine does in each round, and how many rounds an effort buys. */
#pragma once

#include "search/method.h"

typedef struct {
    uint32_t points;            /* to cover with regions */
    uint32_t smallest, largest; /* region, in points */
    double tasks;               /* regions for each thread among those still to come */
    uint32_t width;             /* threads that the round can keep busy */
    uint32_t sweeps;            /* of each anneal, as lanes count them */
    uint32_t batches;           /* anneals that each region gets, as separate tasks */
    bool complete;              /* it leaves no cell out */
} round_t;

typedef struct {
    uint32_t territories; /* parts of the map; each rank seeds its regions in one of them */
    uint32_t points;      /* of a territory */
    bool for_loads;       /* most of the work suits them: rounds are fewer, and regions larger */
    bool is_wide;         /* rounds have more tasks than the map has regions, for the sake of many threads */
    uint32_t first_sweeps, most_sweeps;
    double growth; /* of the sweeps, from round to round */
    uint32_t smallest_region, largest_region, width;
    uint64_t rounds;
} schedule_t;

/* The work of one sweep over a range of points, in visits of one link. */
double sweep_work(const graph_t *graph, point_t first, point_t end);

/* `first_sweeps` may be 0, for what suits the problem. */
schedule_t schedule_for(const job_t *job, const problem_t *reduced, uint32_t first_sweeps,
                        uint32_t largest_region);

/* Rounds count from 0. */
round_t schedule_round(const schedule_t *schedule, uint64_t number);

/* The size of the next region, when `left` points are still to be covered. Regions shrink towards the end of
 * a round, so that the threads finish together. */
double round_region_size(const round_t *round, double left);

/* The work of a task over so much sweep_work, and of the steps between two rounds, which one thread takes. */
double round_task_work(const round_t *round, double sweep);
double round_serial_work(uint32_t points);

/* All work over that on the critical path, for a run whose rounds had this `work` and `span`. */
double schedule_parallelism(uint32_t points, double work, double span);
