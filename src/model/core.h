/* The core of a problem: the points that still conflict after reductions, renumbered so that neighbours
 * are near each other in memory. They are grouped into cells: small connected sets of consecutive points. */
#pragma once

#include "model/problem.h"

enum { CELL_POINTS = 24 }; /* at most */

typedef struct {
    problem_t problem;   /* positions keep their numbers */
    point_t *origin;     /* per core point: its number in the whole problem */
    position_t *settled; /* per point of the whole: its best position, or HIDDEN if it is in the core */
    uint32_t whole_points;
    score_t settled_score; /* a labeling scores this plus the score of its core */
    uint32_t cells;
    point_t *first_point; /* cells + 1 entries */
    pool_t pool;
} core_t;

/* core_free is safe after a failure, and on {0}. */
bool core_build(core_t *core, const problem_t *whole, int threads, fault_t *fault);
void core_free(core_t *core);

/* A choice for the core as one for the whole, and back. Both obey the objective's rule. */
void core_expand(const core_t *core, const position_t *part, position_t *whole);
void core_project(const core_t *core, const position_t *whole, position_t *part);
