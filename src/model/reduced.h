/* A reduced problem: the points that still conflict after reductions, renumbered so that neighbours
 * are near each other in memory. They are grouped into cells: small connected sets of consecutive points. */
#pragma once

#include "base/control.h"
#include "model/problem.h"

enum { CELL_POINTS = 24 }; /* at most */

typedef struct {
    problem_t problem; /* positions keep their numbers */
    point_t *origin;   /* per reduced point: its number in the whole problem */
    position_t
        *settled; /* per point of the whole: its best position, or HIDDEN if it is in the reduced problem */
    uint32_t whole_points;
    score_t settled_score; /* a labeling scores this plus the score of its reduced problem */
    uint32_t cells;
    point_t *first_point; /* cells + 1 entries */
    pool_t pool;
} reduced_problem_t;

/* Reductions end early if the control expires. reduced_free is safe after a failure, and on {0}. */
bool reduced_build(reduced_problem_t *reduced, const problem_t *whole, const control_t *control, int threads,
                   fault_t *fault);
void reduced_free(reduced_problem_t *reduced);

/* A choice for the reduced problem as one for the whole, and back. Both obey the objective's rule. */
void reduced_expand(const reduced_problem_t *reduced, const position_t *part, position_t *whole);
void reduced_project(const reduced_problem_t *reduced, const position_t *whole, position_t *part);

/* Points are numbered a connected component after another. Writes the first point of each, and then the
 * number of points; returns the number of components. */
uint32_t reduced_components(const reduced_problem_t *reduced, point_t *first);
