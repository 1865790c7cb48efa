/* The user's weights as a problem's whole numbers, so that scores add and compare exactly. */
#pragma once

#include "model/problem.h"

/* For a problem that is being made, and has its graph and objective. `weights` are finite and not negative:
 * one for each point, or with `per_candidate` one for each candidate. They are scaled by the least power of
 * ten that makes them whole. If that would overflow a sum, they are rounded, and `rounded` is set. */
bool problem_add_weights(problem_t *problem, const double *weights, bool per_candidate, bool *rounded,
                         fault_t *fault);

/* The least power of ten that makes each weight whole to within `tolerance` of itself; or else the greatest
 * that keeps the heaviest within `most`. */
double weights_scale(const double *weights, size_t count, double most, double tolerance);

/* Only 0 rounds to 0. */
int64_t weight_round(double scaled);

/* Whether scaling leaves any weight to be rounded. */
bool weights_need_rounding(const double *weights, size_t count, double scale);

/* The two steps of problem_add_weights, for a problem that is part of one with so many `points`, whose
 * weights are at most `heaviest`. The second uses `weight_scale`. */
double weights_scale_for(objective_t objective, uint64_t points, double heaviest, const double *weights,
                         size_t count);
double weights_heaviest(const double *weights, size_t count);
bool problem_add_scaled_weights(problem_t *problem, const double *weights, bool per_candidate, bool *rounded,
                                fault_t *fault);
