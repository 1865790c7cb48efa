/* Closes components under `select` by shrinking their reduced graphs to nothing, in whole numbers. What is
 * not finished goes on in the next pass. */
#pragma once

#include "exact/shrink/blow_up_batch.h"

typedef struct {
    prover_t *prover;
    blow_up_batch_t batch;
    shrunk_t *shrunk;     /* per component; NULL if there is nothing to shrink */
    bool *wanted;         /* per component */
    uint64_t *first_size; /* per component: of its reduced graph; 0 until that is opened */
    position_t *choice;
    pool_t pool;
} shrinker_t;

/* Collective. shrinker_free follows, even after a failure. */
bool shrinker_open(shrinker_t *shrinker, prover_t *prover);
void shrinker_free(shrinker_t *shrinker);

/* Collective. Does more with each pass, and leaves half of the remaining time to the bounds; before
 * there are any, nine tenths. */
bool shrinker_run(shrinker_t *shrinker, uint32_t pass);
