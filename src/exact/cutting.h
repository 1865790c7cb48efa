/* The cutting-plane loop: solve the relaxation roughly, add cuts that its solution breaks, and solve on from
 * there. Each round bounds every component. All ranks take the same rounds, which need no messages but to
 * agree on their end. */
#pragma once

#include "exact/prover.h"
#include "exact/relaxation.h"
#include "exact/zero_half.h"

typedef struct {
    prover_t *prover;
    mip_t mip; /* the clique model, and then the cuts */
    relaxation_t relaxation;
    separator_t separator;
    double *share; /* per point: of the last round's bound */
    bool *open;    /* per point: its component is */
    uint32_t rounds;
    pool_t pool;
} cutter_t;

/* It may not be moved. cutter_free follows, even after a failure. */
bool cutter_open(cutter_t *cutter, prover_t *prover);
void cutter_free(cutter_t *cutter);

/* Collective. Takes rounds until they gain little, the effort is spent, or the proof is over. */
bool cutter_run(cutter_t *cutter);
