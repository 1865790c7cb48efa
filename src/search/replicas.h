/* The engine's subproblem optimiser: LANES short anneals at once, all merged into the current labeling. */
#pragma once

#include "search/merge.h"
#include "search/method.h"

enum { COOLING_LEVELS = 12 };

/* Noise for each temperature, from hot to cold, and then none for the final quench. Shared by all threads. */
typedef struct {
    uint8_t noise[COOLING_LEVELS + 1][LANE_NOISE_SIZE];
} cooling_t;

/* Temperatures are in units of one label's weight. */
void cooling_prepare(cooling_t *cooling, double hot, double cold, uint64_t seed);

typedef struct {
    const kernels_t *kernels;
    const cooling_t *cooling;
    const control_t *control;
    uint32_t sweeps;
} recipe_t;

/* Working memory of one thread. Starts as {0}. */
typedef struct {
    lane_point_t *point;
    lane_link_t *link;
    lane_state_t *state;
    uint64_t *losses;
    uint8_t *burdened, *positions, *free_flags, *kept_flags;
    uint8_t *slots; /* per point, LANE_POSITIONS entries: the position that each lane value stands for */
    int8_t
        *shortfall; /* per point, after a run: lanes that lost its free label, less lanes that gained one */
    size_t point_room, link_room;
    merger_t merger;
    pool_t pool;
} replicas_t;

/* `choice` obeys the objective's rule, and gets no worse. */
bool replicas_improve(replicas_t *replicas, const recipe_t *recipe, const problem_t *problem,
                      position_t *choice, rng_t *rng);
void replicas_free(replicas_t *replicas);
