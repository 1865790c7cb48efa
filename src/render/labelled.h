/* A labeling with its geometry: all that an output needs. */
#pragma once

#include "candidates/candidates.h"
#include "zoom/planet.h"

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    const position_t *choice;
    bool overlapping; /* some of its labels overlap */
    const char *const
        *blocked_by;        /* for a part of a map, else NULL: per point, the ids of the labels in its way */
    const planet_t *planet; /* for a web map, else NULL */
} labelled_t;

/* At any level of a web map. */
static inline bool labelled_is_ever_hidden(const labelled_t *labelled, point_t point) {
    return labelled->choice[point] == HIDDEN ||
           (labelled->planet && planet_level_of(labelled->planet, point) > labelled->planet->first);
}
