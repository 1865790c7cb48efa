/* What the engine gives to either of its optimisers, with the noise that both draw on. */
#pragma once

#include "base/control.h"
#include "kernels/kernels.h"

enum { COOLING_LEVELS = 12 };

/* Shared by all threads. The greatest of gain + T * noise is a heat-bath choice at temperature T if the noise
 * is a Gumbel variate. A table holds that distribution's quantiles in random order. */
typedef struct {
    float gumbel[LANE_NOISE_SIZE];
    /* For lanes, which take the least energy: each temperature from hot to cold, then none for the quench. */
    uint8_t lane_noise[COOLING_LEVELS + 1][LANE_NOISE_SIZE];
    double hot, cold; /* as the user gave them, else 0 */
} cooling_t;

/* The lanes' temperatures are in units of one label's weight. */
void cooling_prepare(cooling_t *cooling, double hot, double cold, uint64_t seed);

typedef struct {
    const kernels_t *kernels;
    const cooling_t *cooling;
    const control_t *control;
    uint32_t sweeps;      /* of lanes; loads do as much work */
    uint32_t generations; /* of lanes */
    uint32_t blocks;      /* in which lanes are swept, so that threads can share them; at least 1 */
    int threads;          /* changes no result */
} recipe_t;
