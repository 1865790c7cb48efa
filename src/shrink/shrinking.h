/* Struction on one component under `select`, on one thread, a limited amount at a time. */
#pragma once

#include "shrink/blow_up.h"

typedef struct shrinking shrinking_t;

typedef struct {
    double work; /* as reduced_graph_t counts it */
    struction_t *room;
    const control_t *control;
    uint64_t seed;
} shrink_allowance_t;

/* It is hopeless if the plain rules leave more than half, or blow-up phases keep failing. */
typedef enum { SHRINK_UNFINISHED, SHRINK_SOLVED, SHRINK_HOPELESS, SHRINK_FAILED } shrink_outcome_t;

/* The points from `first` to `end` have no links to others. About the least that the plain rules take on
 * them. */
double shrinking_expected_work(const problem_t *problem, point_t first, point_t end);

/* NULL on failure, which shrinking_free accepts. */
shrinking_t *shrinking_new(const problem_t *problem, point_t first, point_t end);
void shrinking_free(shrinking_t *shrinking);

/* If the component is solved, its entries of `choice` get a labeling of the greatest value. */
shrink_outcome_t shrinking_continue(shrinking_t *shrinking, shrink_allowance_t allowance, position_t *choice);
