/* Starting from earlier placements: the labeling that they give, and the derived problem in which only the
 * labels near an edit can move. A choice for that is one for the user's problem. */
#pragma once

#include "candidates/candidates.h"
#include "model/problem.h"

/* Each label at the position of the same name as before, or else at the nearest. Some may overlap. */
void held_recall(const scene_t *scene, const candidates_t *candidates, position_t *choice);

/* Whether a label at this position, and its point, are as they were. */
bool held_is_unchanged(const scene_t *scene, const candidates_t *candidates, point_t point,
                       position_t position);

static inline size_t held_most_edits(const scene_t *scene) {
    return 2 * (size_t)scene->points + scene->start.vacated_count;
}

/* Lists where something has changed: the boxes that are free now, and the room that new or changed labels may
 * take. Returns how many. */
uint32_t held_list_edits(const scene_t *scene, const candidates_t *candidates, const position_t *start,
                         box_t *edits);

/* Makes a start obey the objective's rule. If the scene has earlier placements, labels that an edit has
 * changed give way to those that it has not. */
void held_repair(const scene_t *scene, const candidates_t *candidates, const problem_t *problem,
                 position_t *choice);

/* `start` comes from held_recall and held_repair. problem_free follows, even after a failure. */
bool held_derive(problem_t *derived, const problem_t *problem, const scene_t *scene,
                 const candidates_t *candidates, const position_t *start, int threads);
