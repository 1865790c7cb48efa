/* The small cells by which a crowded map is thinned. A cell is a mean label's width by half its height, so a
 * point conflicts with those in some 32 cells. release1.c depends on every detail of this. */
#pragma once

#include "candidates/candidates.h"
#include "model/problem.h"

typedef struct {
    const candidates_t *candidates;
    vertex_t label; /* the mean size */
} cells_t;

/* Sized for the points that have usable positions. */
cells_t cells_for(const candidates_t *candidates, const mask_t *usable);

/* A hash of the point's cell; and of a node of any grid. */
uint64_t cell_of(const cells_t *cells, point_t point);
uint64_t grid_key(double column, double row);

enum { MOST_IN_CELL = 8 };

/* Of the points with usable positions, keeps the best `kept` in each cell: by the problem's precedence, then
 * its weight, then the smaller label. It keeps fewer, down to two, if more would make over `most_pairs` pairs
 * that share a cell. */
bool cells_keep_best(const cells_t *cells, const problem_t *problem, mask_t *usable, uint32_t kept,
                     double most_pairs);
