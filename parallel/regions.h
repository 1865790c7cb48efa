/* Plans the engine's rounds: which cells form each subproblem. A plan depends on the seed and on earlier
 * results, never on the number of threads. */
#pragma once

#include "parallel/closing.h"
#include "parallel/schedule.h"

#define NO_REGION UINT32_MAX

typedef struct {
    float doubt;     /* how far the anneals fall short here, for each point: work pays where this is high */
    float exposure;  /* in this round, as yield.h has it */
    uint8_t depth;   /* 0 if it is open; else how many cells away the nearest open one is, or RETIRED */
    bool is_closed;  /* its component is */
    float work;      /* sweeps that its points have had, on average */
    float size;      /* the work of a sweep over it, in average points */
    uint32_t region; /* in this round, or NO_REGION */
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

/* Takes over which components are closed. */
void regions_close(regions_t *regions, const closing_t *closing);

/* Leaves open the cells of the territory that have had less work than that, or have at least that promise,
 * which is doubt over work. A cell near an open one is annealed with it, and opens again if that shows new
 * doubt. Returns the size of all those. */
double regions_retire(regions_t *regions, double least_work, double least_promise);

/* Adds up the cells' exposure, and clears it. */
double regions_take_exposure(regions_t *regions);

/* Grows disjoint regions around the open cells, the most promising first, until they cover what the round
 * asks for. */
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
