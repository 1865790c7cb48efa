/* Waves on all threads and ranks. They are numbered, and the first that succeeds is adopted, so many can be
 * tried at once without changing the result. All ranks keep the same remnants. */
#pragma once

#include <stdalign.h>

#include "exact/prover.h"
#include "exact/shrink/struction.h"

/* A component's remnant, and how its waves have fared. */
typedef struct {
    remnant_t remnant;
    uint64_t waves, failures; /* so far; and in a row */
    double credit;            /* work that may still be spent on waves; one that succeeds earns more */
} shrunk_t;

typedef struct {
    alignas(64) remnant_t copy;
    struction_t *room;
    uint32_t success; /* the wave of this batch whose result the copy is, if any */
} wave_worker_t;

typedef struct {
    prover_t *prover;
    wave_worker_t *worker; /* per thread */
    uint64_t seed;         /* rank 0's, since each rank has its own */
    uint32_t batch;        /* waves that are tried at once */
    int64_t *outcome;      /* of each: twice its work, plus 1 if it succeeded */
    pool_t pool;
} tide_t;

/* Collective. tide_free follows, even after a failure, and is safe on {0}. */
bool tide_open(tide_t *tide, prover_t *prover);
void tide_free(tide_t *tide);

/* Collective. Until the remnant is empty, its credit is spent, or the control expires. */
bool tide_run(tide_t *tide, shrunk_t *shrunk, const control_t *control);
