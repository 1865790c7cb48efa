/* A problem's arrays while it is being copied together from the points of another. Nothing else can write
 * to them. */
#pragma once

#include "model/problem.h"

/* Each is NULL where the problem's is. */
typedef struct {
    mask_t *usable;
    int64_t *weight, *value, *burden;
    uint8_t *cost;
    bool *required;
} draft_t;

/* Gives `problem` the objective and scale of `model`, and from its own pool each array that `model` has, with
 * room for so many points and candidates. Priorities are left out, since no search or proof reads them. */
bool draft_open(draft_t *draft, problem_t *problem, const problem_t *model, size_t points, size_t candidates);

/* Copies point `p` of `from`, but not its links, to point `to`, whose first candidate is `first`. */
static inline void draft_copy_point(const draft_t *draft, point_t to, candidate_t first,
                                    const problem_t *from, point_t p) {
    candidate_t theirs = from->graph.first_candidate[p];
    size_t positions = graph_positions(&from->graph, p);
    draft->usable[to] = from->usable[p];
    if (draft->weight) draft->weight[to] = from->weight[p];
    if (draft->required) draft->required[to] = from->required[p];
    if (draft->value) memcpy(draft->value + first, from->value + theirs, positions * sizeof *draft->value);
    if (from->burden) memcpy(draft->burden + first, from->burden + theirs, positions * sizeof *draft->burden);
    if (draft->cost) memcpy(draft->cost + first, from->cost + theirs, positions);
}

/* The whole of `from`, with its point p as point number[p]. It borrows from that. problem_free follows, even
 * after a failure. */
bool problem_renumber(problem_t *problem, const problem_t *from, const point_t *number, fault_t *fault);
