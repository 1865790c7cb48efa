/* A choice with the counters that score a move without a recount. Any choice can be held, also one that
 * breaks the objective's rule. */
#pragma once

#include "model/problem.h"

typedef struct {
    const problem_t *problem;
    position_t *choice; /* per point */
    uint32_t *hits;     /* per candidate: chosen labels of other points that overlap it */
    mask_t *blocked;    /* per point: its positions with any hits */
    tally_t tally;
    pool_t pool;
} labeling_t;

/* Starts with every label hidden. labeling_free is safe after a failure, and on {0}. */
bool labeling_open(labeling_t *labeling, const problem_t *problem);
void labeling_free(labeling_t *labeling);

/* Moves every label that differs from `choice`. */
void labeling_assign(labeling_t *labeling, const position_t *choice);

/* `to` may be HIDDEN. Each costs the point's links. */
void labeling_move(labeling_t *labeling, point_t point, position_t to);
score_t labeling_delta(const labeling_t *labeling, point_t point, position_t to);

/* The move of `select`: shows the label at `to` and hides those that it overlaps. The labeling must have
 * no overlaps. */
void labeling_force(labeling_t *labeling, point_t point, position_t to);
score_t labeling_force_delta(const labeling_t *labeling, point_t point, position_t to);

static inline uint32_t labeling_hits(const labeling_t *labeling, point_t point, position_t position) {
    return position == HIDDEN ? 0
                              : labeling->hits[labeling->problem->graph.first_candidate[point] + position];
}

static inline bool labeling_is_free(const labeling_t *labeling, point_t point) {
    return mask_has(~labeling->blocked[point], labeling->choice[point]);
}

/* Whether every counter equals a full recount. For assertions and tests. */
bool labeling_is_consistent(const labeling_t *labeling);
