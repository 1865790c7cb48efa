/* Why a label is hidden, and which labels are in its way. */
#pragma once

#include "candidates/label_index.h"
#include "explain/blocked.h"
#include "zoom/survey.h"

/* Placed labels, with what it takes to explain the hidden ones: all that an output needs. */
typedef struct {
    const scene_t *scene;
    const placed_t *placed;
    const candidates_t *candidates; /* where the hidden ones could have stood; NULL if none were listed */
    const zoom_index_t *zoom_index; /* for a web map, else NULL */
    const blocked_t *blocked;       /* for a map that was explained elsewhere, else NULL */
    const position_t *choice;       /* for a tiled map, in place of `placed`; else NULL */
    const level_t *level;           /* likewise, if it is a web map */
} labelled_t;

static inline placed_traits_t labelled_traits(const labelled_t *labelled, point_t point) {
    if (!labelled->choice) return labelled->placed->traits[point];
    return (placed_traits_t){.position = labelled->choice[point],
                             .level = labelled->level ? labelled->level[point] : 0,
                             .shown = labelled->choice[point] != HIDDEN};
}

/* That of a hidden label has a box of NaN, and no position. */
static inline label_shape_t labelled_shape(const labelled_t *labelled, point_t point) {
    if (!labelled_traits(labelled, point).shown)
        return (label_shape_t){.box = {NAN, NAN, NAN, NAN}, .position = HIDDEN};
    if (labelled->choice) return candidates_shape(labelled->candidates, point, labelled->choice[point]);
    return placed_shape(labelled->placed, point);
}

typedef struct {
    labelled_t labelled;
    candidates_t of_hidden; /* where the labelled have no candidates */
    label_index_t shown;
    survey_t survey;
    point_t *blockers; /* this and the next are malloc'd */
    char *text;
    size_t blocker_count, blocker_room, text_room;
} explainer_t;

/* As the columns of placements have them; "" for a label that is shown and free. */
typedef struct {
    const char *reason, *blocked_by;
} explanation_t;

/* explainer_close follows, even after a failure, and is safe on {0}. The explainer may not be moved. */
bool explainer_open(explainer_t *explainer, const labelled_t *labelled, int threads);
void explainer_close(explainer_t *explainer);
/* For another thread. explainer_close follows. */
void explainer_borrow(explainer_t *own, const explainer_t *explainer);

/* The texts last until the next call. Returns false if memory runs out. */
bool explain(explainer_t *explainer, point_t point, explanation_t *explanation);
