/* A labeling with its geometry: all that an output needs. */
#pragma once

#include "candidates/candidates.h"
#include "zoom/zoom_index.h"

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    const position_t *choice;
    bool overlapping; /* some of its labels overlap */
    const char *const
        *blocked_by; /* for a part of a map, else NULL: per point, the ids of the labels in its way */
    const zoom_index_t *zoom_index; /* for a web map, else NULL */
} labelled_t;

/* At any level of a web map. */
static inline bool labelled_is_ever_hidden(const labelled_t *labelled, point_t point) {
    return labelled->choice[point] == HIDDEN ||
           (labelled->zoom_index &&
            zoom_index_level_of(labelled->zoom_index, point) > labelled->zoom_index->first);
}
