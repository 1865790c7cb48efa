#include "search/recipe.h"

#include <string.h>

#include "base/rng.h"

void cooling_prepare(cooling_t *cooling, double hot, double cold, uint64_t seed) {
    const float above_all = 9.5F;
    float *gumbel = cooling->gumbel;
    for (int i = 0; i < LANE_NOISE_SIZE; i++)
        gumbel[i] = (float)-portable_log(-portable_log((i + 0.5) / LANE_NOISE_SIZE) + 1e-4);
    rng_t rng = {seed};
    for (uint32_t i = 0; i < LANE_NOISE_SIZE; i++) {
        uint32_t place = rng_below(&rng, i + 1);
        float quantile = gumbel[i];
        gumbel[i] = gumbel[place];
        gumbel[place] = quantile;
    }
    for (uint32_t level = 0; level < COOLING_LEVELS; level++) {
        double share = (double)level / (COOLING_LEVELS - 1);
        float scale = (float)(LANE_UNIT / ((1 - share) / hot + share / cold));
        for (uint32_t i = 0; i < LANE_NOISE_SIZE; i++)
            cooling->lane_noise[level][i] = (uint8_t)((above_all - gumbel[i]) * scale);
    }
    memset(cooling->lane_noise[COOLING_LEVELS], 0, LANE_NOISE_SIZE);
}
