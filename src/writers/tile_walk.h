/* The tiles of a web map that have labels, by level, column and row. The walk holds up to eight bytes for
 * each point, and sixteen for each label of the column that it is in. */
#pragma once

#include "labels/placed.h"
#include "writers/tile_grid.h"

/* A label in a tile of the current column. */
typedef struct {
    uint32_t row;
    uint32_t rank;   /* as in tile_walk_t; a copy has the one after its original's */
    uint32_t number; /* its place in the input */
    bool is_copy;    /* see tile_needs_copy */
} tile_entry_t;

/* The labels that have one first level, from west to east. */
typedef struct {
    point_t *points;
    uint32_t count;
    uint32_t passed; /* so many are west of the current column */
} tile_run_t;

typedef struct {
    const scene_t *scene;
    tile_run_t runs[LAST_LEVEL + 1];
    /* Per point: how many labels and copies of its first level come before it in the input. A tile has its
     * labels by rank and then by number, as GDAL orders them from a layer for each first level. */
    uint32_t *rank;
    int level;
    int32_t column;        /* -1 before a level's first */
    tile_entry_t *entries; /* of the column, sorted; malloc'd */
    size_t entry_count, entry_room, entries_given;
    bool failed; /* memory ran out */
    pool_t pool;
} tile_walk_t;

typedef struct {
    tile_address_t address;
    const tile_entry_t *entries; /* they last until the next step */
    size_t count;
} tile_step_t;

/* tile_walk_close follows, even after a failure, and is safe on {0}. */
bool tile_walk_open(tile_walk_t *walk, const scene_t *scene, const placed_t *placed, int threads);
void tile_walk_close(tile_walk_t *walk);

/* Returns false after the last tile, and on failure. */
bool tile_walk_next(tile_walk_t *walk, tile_step_t *step);
