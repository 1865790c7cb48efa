/* A large problem is cut into tiles of equal work. Each is searched by itself, and how they are cut never
 * depends on the ranks, so neither does the result. A rank has a run of consecutive tiles. */
#pragma once

#include "model/problem.h"

/* Of the links that a point has, those that are left after thinning. */
double tiles_listed_links(double links, objective_t objective);

/* A point's work, by its number of links. */
double tiles_point_work(double links, objective_t objective);

typedef struct {
    uint64_t points;
    double links; /* that are listed */
    double area;  /* that the points take up, in labels; where it is not known, tiles_area_of tells it */
} tiles_load_t;

/* The area that a point with so many links has to itself. */
static inline double tiles_area_of(double links) {
    return 16 / (links + 1);
}

/* A power of two, so that the usual numbers of ranks get equal shares. */
uint32_t tiles_count(tiles_load_t load);

/* The same for a web map. Its tiles grow with their number, since small ones have much border. */
uint32_t tiles_count_for_levels(uint64_t points);

static inline uint32_t tiles_first_of(uint32_t tiles, uint32_t rank, uint32_t ranks) {
    return (uint32_t)(((uint64_t)tiles * rank + ranks - 1) / ranks);
}

static inline uint32_t tiles_owner(uint32_t tiles, uint32_t tile, uint32_t ranks) {
    return (uint32_t)((uint64_t)tile * ranks >> __builtin_ctz(tiles));
}

/* For a graph without coordinates: grows the tiles breadth first, and writes each point's. */
bool tiles_grow(const problem_t *problem, uint32_t tiles, uint32_t *tile);
