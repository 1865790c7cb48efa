/* Blow-up phases on all threads and ranks. They are numbered, and the first that succeeds is adopted, so many
 * can be tried at once without changing the result. All ranks keep the same reduced graphs. */
#pragma once

#include <stdalign.h>

#include "exact/prover.h"
#include "shrink/blow_up.h"

typedef struct {
    alignas(64) reduced_graph_t copy;
    struction_t *room;
    uint32_t success; /* the blow-up phase of this batch whose result the copy is, if any */
} blow_up_worker_t;

typedef struct {
    prover_t *prover;
    blow_up_worker_t *worker; /* per thread */
    uint64_t seed;            /* rank 0's, since each rank has its own */
    uint32_t size;            /* blow-up phases that are tried at once */
    int64_t *outcome;         /* of each: twice its work, plus 1 if it succeeded */
    pool_t pool;
} blow_up_batch_t;

/* Collective. blow_up_batch_free follows, even after a failure, and is safe on {0}. */
bool blow_up_batch_open(blow_up_batch_t *batch, prover_t *prover);
void blow_up_batch_free(blow_up_batch_t *batch);

/* Collective. Until the reduced graph is empty, its credit is spent, or the control expires. */
bool blow_up_batch_run(blow_up_batch_t *batch, shrunk_t *shrunk, const control_t *control);
