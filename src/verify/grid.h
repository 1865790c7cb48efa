/* The verifier's own spatial index: boxes in the cells of a grid, and the cells in buckets. A box that would
 * cover many cells goes into a coarser grid. */
#pragma once

#include "base/memory.h"
#include "geometry/box.h"

enum { GRID_TIERS = 6 };

typedef struct {
    vertex_t cells_per_unit;
    uint32_t count;        /* of its boxes */
    uint64_t mask, stride; /* from a cell to its bucket */
    size_t *end;           /* per bucket: of its items, which follow those of the bucket before */
    uint32_t *items;
} grid_tier_t;

typedef struct {
    uint32_t count;
    box_t *box;       /* per item; BOX_EMPTY for one that is left out */
    uint8_t *tier_of; /* per item */
    uint8_t *touches; /* per item */
    vertex_t origin;
    grid_tier_t tier[GRID_TIERS];
    pool_t pool;
} grid_t;

/* grid_open, then the caller fills `box`, then grid_build. grid_free follows, even after a failure. */
bool grid_open(grid_t *grid, uint32_t count);
bool grid_build(grid_t *grid);
void grid_free(grid_t *grid);

/* Visits, once each, the items whose boxes overlap or touch this one. */
typedef void grid_visit_fn(void *user, uint32_t item);
void grid_search(const grid_t *grid, box_t box, grid_visit_fn *visit, void *user);

/* Sets `touches` for all items whose boxes overlap or touch another, and for some more. In a good labeling
 * few do, and this finds them sooner than a search around each. */
void grid_mark_touching(grid_t *grid, int threads);
