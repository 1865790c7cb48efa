/* What makes labels hard to read, and what each such thing costs. Showing a label is worth 1, and the costs
 * only choose among its places: no label is hidden to save one. */
#pragma once

#include "labels/shape.h"

#define COST_LONGEST_LEADER 0.06
#define COST_ANY_LEADER 0.003
#define COST_STUB 0.01 /* a leader that is too short to be seen well; five times that beside another dot */
#define COST_STACKED 0.004
#define COST_LAST_POSITION 0.002   /* of the usual ones, which cost more in their order */
#define COST_LATER_SIDE 0.002      /* for each one before it in --positions, of a label that has left those */
#define COST_AMBIGUOUS 0.25        /* no leader, and another dot is as near as its own */
#define COST_THROUGH_LABELLED 0.06 /* a leader through a dot that may have a label */
#define COST_THROUGH_PLAIN 0.004
#define COST_ON_OUTLINE 0.02   /* of a layer that labels avoid */
#define COST_ONE_PHRASE 0.06   /* two names that read as one */
#define COST_SIDE_BY_SIDE 0.06 /* two leaders */
#define COST_LISTED 0.002      /* for each unit of a listed candidate's own cost */
#define COST_POOR 0.3          /* besides, from POOR_COST on */
#define COST_LEAVING 0.5       /* the place that a label had in earlier placements */

/* In heights of a label. */
#define PHRASE_GAP 0.45   /* two names on one row that are nearer read as one */
#define PHRASE_ROW 0.3    /* they are on one row if their feet differ by less */
#define BUNDLE_GAP 0.2    /* two leaders that are nearer run side by side */
#define BUNDLE_LENGTH 0.9 /* if they do so for longer */

/* Beyond this, no neighbour adds a cost to a label of this height. */
static inline double legible_gap(double height) {
    return PHRASE_GAP * height;
}

static inline bool read_as_one(box_t a, box_t b) {
    double height = a.y1 - a.y0 < b.y1 - b.y0 ? a.y1 - a.y0 : b.y1 - b.y0;
    return fabs(a.y0 - b.y0) < PHRASE_ROW * height && a.x0 - b.x1 < PHRASE_GAP * height &&
           b.x0 - a.x1 < PHRASE_GAP * height;
}

/* For two leaders that do not cross, of labels of at least this height. */
bool run_side_by_side(segment_t a, segment_t b, double height);
