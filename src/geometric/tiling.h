/* A page cut into square tiles, each with the labels whose dots lie in it. Tiles have four colours, like a
 * chessboard's pairs of rows and columns, and labels in two tiles of one colour can never meet. So all tiles
 * of a colour are searched at once. */
#pragma once

#include "base/rng.h"
#include "geometric/board.h"

enum { TILE_COLOURS = 4 };

typedef struct {
    box_t extent; /* of the dots */
    double side;  /* infinite if there is one tile */
    vertex_t origin;
    uint32_t columns, rows;
    uint32_t *first;  /* per tile, row by row, and one more: of its labels */
    uint32_t *labels; /* rising within each tile */
    pool_t pool;
} tiling_t;

/* pool_release follows, even after a failure. */
bool tiling_open(tiling_t *tiling, const board_t *board);

/* Cuts the page anew, along other lines. */
void tiling_cut(tiling_t *tiling, const board_t *board, rng_t rng);

static inline uint32_t tiling_tiles(const tiling_t *tiling) {
    return tiling->columns * tiling->rows;
}

static inline uint32_t tiling_colour(const tiling_t *tiling, uint32_t tile) {
    return tile / tiling->columns % 2 * 2 + tile % tiling->columns % 2;
}
