/* Shrinking a reduced graph: by the rules that only remove, and by blow-up phases, which let a part of it
 * grow first. */
#pragma once

#include "base/control.h"
#include "base/rng.h"
#include "shrink/struction.h"

/* A component's reduced graph, and how its blow-up phases have fared. */
typedef struct {
    reduced_graph_t reduced;
    uint64_t blow_ups, failures; /* so far; and in a row */
    double credit; /* work that may still be spent on blow-up phases; one that succeeds earns more */
} shrunk_t;

/* Until the queue is empty, the reduced graph's work reaches `most_work`, or the control expires. */
void shrink_plainly(reduced_graph_t *reduced, struction_t *room, const control_t *control,
                    uint64_t most_work);

/* Applies structions with more and more slack, up to `most_slack`, around a random vertex, and the plain
 * rules after each. Most blow-up phases only swell the reduced graph, so this is for a copy. Returns true as
 * soon as it is smaller than it was, which is often by far. */
bool shrink_by_blow_up(reduced_graph_t *copy, struction_t *room, rng_t rng, uint32_t most_slack,
                       const control_t *control);

/* Makes a copy, and tries on it the blow-up phase that comes `ahead` after the next, if all before it fail.
 * The slack grows while they do. */
bool shrunk_try_blow_up(const shrunk_t *shrunk, uint32_t ahead, uint64_t seed, reduced_graph_t *copy,
                        struction_t *room, const control_t *control);
