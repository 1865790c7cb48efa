/* Maps with far more places than room. n points on one spot have n^2 conflicts, and all but a few will be
 * hidden. So under `select` such a map's problem has an unlisted graph, and each step derives the part of it
 * that it needs. Points and positions keep their numbers, so a choice for a part is one for the whole.
 *
 * problem_free follows each derivation, even after a failure. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"
#include "model/problem.h"

/* How much of a map's conflicts is listed: so many pairs of points that share a cell. The `points` are some
 * or all of a map with `whole_points`. */
double thinning_budget(uint32_t points, uint64_t whole_points);

/* Past so many links, the conflicts of these points are left unlisted. */
uint64_t thinning_threshold(uint32_t points, double budget);

/* For a search: only the best few points of each small cell, and those that `starts` show. That list ends
 * with NULL. */
bool thinning_derive(problem_t *thinned, const problem_t *whole, const candidates_t *candidates,
                     const position_t *const *starts, double budget, const context_t *context);

/* The way back: settles a choice with the points that were left out, as search/settle.h says.
 */
bool thinning_settle(const problem_t *whole, const mask_t *held, const candidates_t *candidates,
                     position_t *choice, double budget, const context_t *context);

/* For a recount: only the labels that the choice shows. It scores there as it does in the whole. */
bool thinning_derive_shown(problem_t *shown, const problem_t *whole, const candidates_t *candidates,
                           const position_t *choice, const context_t *context);
