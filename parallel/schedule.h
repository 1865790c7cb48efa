/* How much the engine does in each round, and how many rounds an effort buys. */
#pragma once

#include "search/method.h"

typedef struct {
    uint32_t points;  /* to cover with regions */
    uint32_t size;    /* of a region */
    uint32_t sweeps;  /* of each anneal */
    uint32_t batches; /* of lanes that each region gets, as separate tasks */
} round_t;

typedef struct {
    uint32_t points, first_sweeps, most_sweeps, largest_region;
    uint32_t tasks; /* that a round should have */
    uint64_t rounds;
} schedule_t;

schedule_t schedule_for(const job_t *job, const problem_t *core, uint32_t first_sweeps,
                        uint32_t largest_region);

/* Rounds count from 0. */
round_t schedule_round(const schedule_t *schedule, uint64_t number);
