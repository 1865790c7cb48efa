/* Bounds for a thinned map. A proof on the thinned problem would say nothing of the points that it lacks. So
 * the crowded cells are set apart and bounded by geometry, and the rest is proven without them. Dropping the
 * conflicts between the two parts can only raise the optimum, so the sum of their bounds holds for the whole.
 */
#pragma once

#include "candidates/candidates.h"
#include "model/problem.h"

/* Derives `calm`, which is `thinned` without the cells that lost a point, and bounds the value of those cells
 * in `whole`. problem_free follows, even after a failure. */
bool crowds_set_apart(problem_t *calm, const problem_t *thinned, const problem_t *whole,
                      const candidates_t *candidates, int64_t *crowded_bound);

/* A bound on the value under `select` that needs no graph: labels that cover the same node of a grid exclude
 * each other. */
bool crowds_grid_bound(const problem_t *problem, const candidates_t *candidates, int64_t *bound);
