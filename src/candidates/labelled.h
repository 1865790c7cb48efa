/* A labeling with its geometry: all that an output needs. */
#pragma once

#include "candidates/candidates.h"

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    const position_t *choice;
    bool overlapping; /* some of its labels overlap */
} labelled_t;
