/* A remnant that will not shrink to nothing is a problem of its own, with a point of one position for each
 * vertex. It is smaller than its component, and its relaxation is tighter. */
#pragma once

#include "exact/prover.h"
#include "exact/shrink/remnant.h"

/* Collective. Bounds the component by so many passes over its remnant, within a share of the remaining time,
 * and offers the labeling that they find. */
bool subproof_run(prover_t *prover, component_t *component, const remnant_t *remnant, uint32_t passes,
                  double share);
