/* A problem as the lane kernels take it, and the LANES labelings that they hold. */
#pragma once

#include "base/rng.h"
#include "model/problem.h"
#include "search/recipe.h"

/* Starts as {0}, and keeps its memory from one problem to the next. */
typedef struct {
    lane_tile_t tile;
    lane_point_t *point;
    lane_link_t *link;
    uint64_t *losses;
    uint8_t *burdened;
    uint8_t *slots; /* per point, LANE_POSITIONS entries: the position that each lane value stands for */
    uint8_t *positions, *free_flags; /* after lanes_unpack: `stride` of each for one lane after another */
    uint32_t points;
    size_t stride, point_room, link_room;
    pool_t pool;
} lanes_t;

/* Every lane starts with no labels: the first sweep places them. A point with more than LANE_POSITIONS
 * positions is offered that of `choice`, and a random draw of its others. */
bool lanes_open(lanes_t *lanes, const recipe_t *recipe, const problem_t *problem, const position_t *choice,
                rng_t *rng);
void lanes_free(lanes_t *lanes);

/* Under `free`, sweeps need this after the lanes were opened or set. */
void lanes_recount(const lanes_t *lanes, const recipe_t *recipe);

/* Writes each lane out as a labeling, with the flags that merge_flagged takes. */
void lanes_unpack(lanes_t *lanes, const recipe_t *recipe, const problem_t *problem);

static inline position_t *lanes_labeling(const lanes_t *lanes, size_t lane) {
    return lanes->positions + lane * lanes->stride;
}

static inline uint8_t *lanes_flags(const lanes_t *lanes, size_t lane) {
    return lanes->free_flags + lane * lanes->stride;
}

/* Takes a change to an unpacked labeling back into its lane. */
void lanes_repack(const lanes_t *lanes, size_t lane, point_t point);
