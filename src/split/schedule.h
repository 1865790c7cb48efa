/* The rounds of a split search. In each, every tile has one *task*: some points, which the engine searches
 * while no other label moves. The first round's tasks are the tiles. Later ones move the borders to and fro,
 * and search the *seams* along them or, while time lasts, the whole tiles again.
 *
 * A point that could conflict with one of an earlier task stays fixed, so that all tasks can run at once. */
#pragma once

#include "search/method.h"

typedef struct {
    uint64_t number;
    int direction; /* in which the borders move: 0 in the first round, and then 1 or -1 */
    bool seams_only;
    bool settles_only; /* but for tasks with a point that no round has searched */
    bool is_blind;     /* every label must be shown and none is yet, so no point stays fixed */
    bool has_start;    /* there is a labeling to improve on */
    job_t job;         /* for a task, but without its problem and seed */
} split_round_t;

/* What the tasks of a rank took. Work and span are in points and links. */
typedef struct {
    double busy_seconds;
    int64_t work, span; /* the second is of the largest task of each round */
} split_effort_t;

uint64_t split_rounds_wanted(const job_t *job);

/* The one that follows the job's `progress`. */
split_round_t split_next_round(const job_t *job, objective_t objective, uint64_t points, bool has_start);

/* The one that settles a tiled map. It is repeated until nothing is left unsettled. */
split_round_t split_last_round(const job_t *job, uint64_t points);

/* After a round that took so many seconds. Longer anneals gain more than repeated ones, so a search without
 * an end doubles their work, as long as a round stays short enough to wait for. */
void split_pace_rounds(job_t *job, double seconds);

/* Searches a task's problem. `choice` is its start too, if the round has one. */
bool split_search_task(const split_round_t *round, uint32_t tile, const problem_t *problem,
                       position_t *choice);
