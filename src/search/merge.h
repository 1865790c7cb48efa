/* The best labeling that takes each label from one of two parents.
 *
 * Under `free` and `select` this is a maximum-weight independent set of a bipartite graph: the kept parent's
 * labels on one side, the donor's on the other. A point's two labels are joined, and so are overlapping
 * labels if either is free in its own parent. One minimum cut finds it. The graph is never built: flow is
 * pushed only from the donor's labels that beat their counterpart, so the cost follows the difference.
 *
 * Under `overlaps` no cut applies, and each connected group of differing points takes its better parent.
 *
 * The child is never worse than a parent, and where the donor gains nothing it is the kept parent. */
#pragma once

#include "model/problem.h"

/* Working memory. Starts as {0}, and serves any problem. */
typedef struct {
    struct merge_node *node;
    struct merge_arc *arc;
    point_t *queue, *near;
    point_t *changed; /* the points at which the last merge may have changed a label */
    uint32_t changes;
    size_t room, arc_room;
    uint32_t arcs, merges, searches;
    pool_t pool;
} merger_t;

/* Both parents obey the objective's rule; `kept` becomes the child. */
bool merge_choices(merger_t *merger, const problem_t *problem, position_t *kept, const position_t *donor);

/* The same for callers that merge many donors in a row. A flag is 1 for a label that counts as free, else 0.
 * The child's flags are its parents', so they may miss a label that the merge happened to free. */
bool merge_flagged(merger_t *merger, const problem_t *problem, position_t *kept, uint8_t *kept_flags,
                   const position_t *donor, const uint8_t *donor_flags);

/* Right after merge_flagged, on the same arrays: `donor` takes what is better in `kept`. The two are then
 * worth the same, and still differ wherever the parents tied. The flow is known, so this costs little. */
bool merge_back(merger_t *merger, const problem_t *problem, const position_t *kept, const uint8_t *kept_flags,
                position_t *donor, uint8_t *donor_flags);

void merge_set_flags(const problem_t *problem, const position_t *choice, uint8_t *flags);

void merger_free(merger_t *merger);
