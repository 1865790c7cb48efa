/* Why a label is hidden, and which labels are in its way. */
#pragma once

#include "candidates/label_index.h"
#include "zoom/survey.h"

/* Placed labels, with what it takes to explain the hidden ones: all that an output needs. */
typedef struct {
    const scene_t *scene;
    const placed_t *placed;
    const candidates_t *candidates; /* where the hidden ones could have stood; NULL if none were listed */
    const zoom_index_t *zoom_index; /* for a web map, else NULL */
    const char *const *blocked_by; /* for a rank's part of a map, else NULL: per point, as in explanation_t */
} labelled_t;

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
