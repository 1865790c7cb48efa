/* The fingerprints that the first release stored. It took them of the problem as its search saw it: thinned,
 * with labels held, and with weights standing in for priorities. Files of that release must open, so this
 * derives that problem once more. Nothing else uses it, and nothing here may change. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"
#include "model/problem.h"

typedef struct {
    uint64_t instance, scoring;
    double weight_scale; /* of the values in its checkpoints */
} release1_t;

/* `problem` is the user's. `start` is what --start gives, not yet repaired, or NULL. */
bool release1_fingerprints(release1_t *found, const problem_t *problem, const scene_t *scene,
                           const candidates_t *candidates, const position_t *start, const context_t *context);
