/* A labeling with its geometry: all that an output needs. */
#pragma once

#include "candidates/candidates.h"

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    const position_t *choice;
    bool overlapping; /* some of its labels overlap */
    const char *const
        *blocked_by; /* for a part of a map, else NULL: per point, the ids of the labels in its way */
} labelled_t;
