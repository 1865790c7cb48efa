/* Some of a problem's points as a problem of their own, with every other label held where it is. */
#pragma once

#include "model/draft.h"

/* Starts as {0}, and keeps its memory from one extraction to the next. */
typedef struct {
    problem_t problem; /* positions keep their numbers */
    position_t *choice;
    draft_t draft;
    size_t point_room, candidate_room, link_room;
} subproblem_t;

/* `points` rise. `local` has an entry for each point of `whole`, with any contents; only those of `points`
 * are written, so threads can share it while their subproblems are disjoint or the same.
 *
 * A free label outside stays free: positions that overlap it are not usable, unless the objective is
 * `overlaps`. So a choice that scores better here scores better in the whole, by at least as much. */
bool subproblem_extract(subproblem_t *sub, const problem_t *whole, const position_t *choice,
                        const point_t *points, uint32_t count, uint32_t *local);
void subproblem_free(subproblem_t *sub);
