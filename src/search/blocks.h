/* Lets threads share one anneal, with the same result on any number of them.
 *
 * A visit changes what a point and its neighbours hold. So blocks of points can be swept at once if no point
 * is in or next to two of them. The points that fit in no block wait, until another division has its turn. */
#pragma once

#include "base/rng.h"
#include "model/problem.h"

/* Starts as {0}, and keeps its memory from one division to the next. */
typedef struct {
    uint32_t count;
    point_t *points;       /* those of each block, and then those that wait; each list rises */
    uint32_t *first_point; /* count + 2 entries into `points` */
    uint32_t *block_of;    /* per point; `count` if it waits, and more if it has no usable position */
    uint32_t *claim;       /* per point: the block that it is in or next to */
    size_t room;
    pool_t pool;
} blocks_t;

/* The work of one sweep over a range of points, in visits of one link. */
double sweep_work(const graph_t *graph, point_t first, point_t end);

/* Into at most `wanted` blocks of about equal work, at random. If that is one, no point waits. */
bool blocks_divide(blocks_t *blocks, const problem_t *problem, uint32_t wanted, rng_t rng);
void blocks_free(blocks_t *blocks);
