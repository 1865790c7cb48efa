/* Shrinking a reduced graph: by the rules that only remove, and by blow-up phases, which let a part of it
 * grow first. */
#pragma once

#include "base/control.h"
#include "base/rng.h"
#include "exact/shrink/struction.h"

/* Until the queue is empty, or the control expires. */
void shrink_plainly(reduced_graph_t *reduced, struction_t *room, const control_t *control);

/* Applies structions with more and more slack, up to `most_slack`, around a random vertex, and the plain
 * rules after each. Most blow-up phases only swell the reduced graph, so this is for a copy. Returns true as
 * soon as it is smaller than it was, which is often by far. */
bool shrink_by_blow_up(reduced_graph_t *copy, struction_t *room, rng_t rng, uint32_t most_slack,
                       const control_t *control);
