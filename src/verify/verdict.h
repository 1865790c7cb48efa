/* What the verifier finds wrong with placed labels. */
#pragma once

#include "labels/placed.h"

/* DEFECT(identifier, what is said of the label). One that ends in "label" is followed by another label's
 * name. */
#define DEFECTS(DEFECT)                                                                                      \
    DEFECT(NONE, "is sound")                                                                                 \
    DEFECT(HIDDEN, "is hidden, which only the objective select allows")                                      \
    DEFECT(NO_FEATURE, "is shown, but its feature has no text, no coordinates or no place on this map")      \
    DEFECT(SIZE, "has another size than its text or its row gives it")                                       \
    DEFECT(NOT_GIVEN, "is none of the boxes that were given for it")                                         \
    DEFECT(FRAME, "leaves the frame")                                                                        \
    DEFECT(OWN_DOT, "covers its own dot")                                                                    \
    DEFECT(ASTRAY, "stands apart from its point, and has no leader")                                         \
    DEFECT(POSITION, "is not on the side of its point that its position names")                              \
    DEFECT(SIDE, "is on no side of its point that --positions names")                                        \
    DEFECT(PIN, "is not on the position that it is pinned to")                                               \
    DEFECT(AREA, "leaves its area")                                                                          \
    DEFECT(LINE, "stands apart from its line")                                                               \
    DEFECT(LEADER_LOOSE, "has a leader that does not end at its edge")                                       \
    DEFECT(LEADER_LONG, "has a longer leader than --leaders allows")                                         \
    DEFECT(LEVEL, "has a minzoom that is not a level of --zoom, or at which it is wider than the world")     \
    DEFECT(OBSTACLE, "lies on an obstacle")                                                                  \
    DEFECT(LEADER_OBSTACLE, "has a leader that crosses an obstacle")                                         \
    DEFECT(DOT, "covers the dot of label")                                                                   \
    DEFECT(OVERLAP, "overlaps another, or its padding: label")                                               \
    DEFECT(DOT_COVERED, "has its dot too near to label")                                                     \
    DEFECT(NAMESAKE, "is nearer than --distinct to the same name, in label")                                 \
    DEFECT(LEADER_THROUGH, "has a leader that runs through label")                                           \
    DEFECT(ON_LEADER, "lies on the leader of label")                                                         \
    DEFECT(LEADERS_CROSS, "has a leader that crosses that of label")

#define DEFECT_IDENTIFIER(identifier, text) DEFECT_##identifier,
typedef enum { DEFECTS(DEFECT_IDENTIFIER) } defect_t;

/* Arrays are per point. */
typedef struct {
    uint8_t *defect; /* the first that was found */
    point_t *other;  /* that the defect concerns, from DEFECT_DOT on */
    uint32_t *hits;  /* how many other labels it conflicts with */
    pool_t pool;
} verdict_t;

enum { FEW_LABELS = 4096 }; /* that are not worth a second thread */

/* What the parts of the verifier work on. */
typedef struct {
    const scene_t *scene;
    const placed_t *placed;
    bool may_overlap;        /* conflicts between labels are then only counted */
    const mask_t *must_show; /* per point: not 0 if its label may not be hidden; may be NULL */
    int threads;
    verdict_t *verdict;
} inspection_t;

static inline void verdict_note(verdict_t *verdict, point_t point, defect_t defect, point_t other) {
    if (defect == DEFECT_NONE || verdict->defect[point] != DEFECT_NONE) return;
    verdict->defect[point] = (uint8_t)defect;
    verdict->other[point] = other;
}
