/* Plans the engine's rounds: which cells form each subproblem. A plan depends on the seed and on earlier
 * results, never on the number of threads. */
#pragma once

#include "model/reduced.h"
#include "parallel/schedule.h"

#define NO_REGION UINT32_MAX

typedef struct {
    float doubt;     /* how far the anneals fall short here, for each point: work pays where this is high */
    float work;      /* sweeps that its points have had, on average */
    float size;      /* the work of a sweep over it, in average points */
    uint32_t region; /* in this round, or NO_REGION */
    uint32_t abroad; /* how far its region has come beyond the territory, in cells */
} cell_t;

typedef struct {
    const reduced_problem_t *reduced;
    cell_t *cell;
    uint32_t *cell_of;                     /* per point */
    uint32_t *first_neighbour, *neighbour; /* the graph of cells */
    uint32_t first_seed, end_seed;         /* the cells of this rank's territory */
    uint64_t *ranking;
    uint32_t count;       /* regions in this round */
    uint32_t *first_cell; /* count + 1 entries into `cells` */
    uint32_t *cells;      /* a region's cells rise */
    double covered;       /* their sizes together */
    pool_t pool;
} regions_t;

/* regions_free is safe after a failure, and on {0}. */
bool regions_open(regions_t *regions, const reduced_problem_t *reduced, uint32_t territory,
                  uint32_t territories, int threads);
void regions_free(regions_t *regions);

/* Grows disjoint regions around the most promising cells, until they cover what the round asks for. */
void regions_plan(regions_t *regions, const round_t *round, rng_t *rng);

/* Lists the points that a region may move: those with no link into an earlier region. No link then joins the
 * movable points of two regions, so all can be optimised at once. `points` has room for the region's cells.
 */
uint32_t regions_movable(const regions_t *regions, uint32_t region, point_t *points);

/* Records what `sweeps` of annealing showed about a region's movable points. */
void regions_note(regions_t *regions, const point_t *points, const float *doubts, uint32_t count,
                  uint32_t sweeps);

/* Whether each cell of the plan is in the one region that it names. For assertions. */
bool regions_are_disjoint(const regions_t *regions);

/* The work of a sweep over a region, in average points. */
double regions_size(const regions_t *regions, uint32_t region);
