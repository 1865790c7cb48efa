/* A reduced graph that will not shrink to nothing is a problem of its own, with a point of one position for
 * each vertex. It is smaller than its component, and its relaxation is tighter. */
#pragma once

#include "exact/prover.h"
#include "shrink/reduced_graph.h"

/* Collective. Bounds the component by so many passes over its reduced graph, within a share of the remaining
 * time, and offers the labeling that they find. */
bool subproof_run(prover_t *prover, component_t *component, const reduced_graph_t *reduced, uint32_t passes,
                  double share);
