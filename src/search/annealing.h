/* Anneals all lanes of a problem. Threads share that in turns, each with another division into blocks. */
#pragma once

#include "search/blocks.h"
#include "search/lanes.h"

enum { MOST_DIVISIONS = 16 }; /* later turns use them again */

/* Starts as {0}, and keeps its memory from one problem to the next. */
typedef struct {
    const recipe_t *recipe;
    const problem_t *problem;
    rng_t *rng;
    lanes_t lanes;
    blocks_t divisions[MOST_DIVISIONS];
    uint32_t division_count;
    uint32_t turns; /* so far */
} annealing_t;

/* `choice` is as for lanes_open. The other arguments must last as long as anneals are run. */
bool annealing_open(annealing_t *annealing, const recipe_t *recipe, const problem_t *problem,
                    const position_t *choice, rng_t *rng);
void annealing_free(annealing_t *annealing);

/* Generation 0 anneals from hot to cold. Each later one of the recipe's goes on from there, briefly and cold.
 * It ends in a quench even if it is cut short, and unpacks the lanes. */
void annealing_run(annealing_t *annealing, uint32_t generation);

/* How many of the `wanted` blocks a region gets that has so many points of a graph like this. */
uint32_t annealing_blocks(const graph_t *graph, double points, uint32_t wanted);
