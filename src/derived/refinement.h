/* With leaders a label could stand anywhere, and the problem has only some of those places. So its labeling
 * is refined: in each round, every label gets new candidates that suit where the others now stand, and the
 * engine chooses among those. Last, each label slides as near as it can. All of it follows from the labeling
 * alone. */
#pragma once

#include "base/context.h"
#include "base/control.h"
#include "candidates/surroundings.h"
#include "model/problem.h"

/* Starts as {0}. */
typedef struct {
    candidates_t candidates;
    position_t *choice; /* in their pool; NULL until there is a result */
} refinement_t;

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    const problem_t *problem;
    const position_t *choice;
    const mask_t *movable; /* per point: it is held as it is unless it has two or more; may be NULL */
    bool searches;         /* else the labels only slide */
    const control_t *control;
} refining_t;

/* candidates_free follows, even after a failure. */
bool refinement_run(refinement_t *refinement, const refining_t *refining, const context_t *context);

tally_t refinement_tally(const refinement_t *refinement, const problem_t *problem);

/* For a problem that is being made: the costs of its shapes. */
bool refinement_add_costs(problem_t *problem, const candidates_t *candidates);
