/* Starting from earlier placements: the labeling that they give, and the derived problem in which only the
 * labels near an edit can move. A choice for that is one for the user's problem. */
#pragma once

#include "candidates/candidates.h"
#include "model/problem.h"

/* Each label at the position of the same name as before, or else at the nearest. Some may overlap. */
void held_recall(const scene_t *scene, const candidates_t *candidates, position_t *choice);

/* Makes a start obey the objective's rule. If the scene has earlier placements, labels that an edit has
 * changed give way to those that it has not. */
void held_repair(const scene_t *scene, const candidates_t *candidates, const problem_t *problem,
                 position_t *choice);

/* `start` comes from those two. problem_free follows, even after a failure. */
bool held_derive(problem_t *derived, const problem_t *problem, const scene_t *scene,
                 const candidates_t *candidates, const position_t *start, int threads);
