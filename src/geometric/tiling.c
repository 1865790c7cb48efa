#include "geometric/tiling.h"

#include <string.h>

enum {
    LABELS_IN_TILE = 150, /* on average. More make each step slower, and fewer leave more labels at borders */
    ONE_TILE = 400        /* labels, up to which a page is not cut */
};

bool tiling_open(tiling_t *tiling, const board_t *board) {
    *tiling = (tiling_t){.extent = BOX_EMPTY, .side = INFINITY, .columns = 1, .rows = 1};
    for (const board_label_t *label = board->labels; label < board->labels + board->count; label++)
        tiling->extent = box_union(tiling->extent, box_around(label->dot.x, label->dot.y));
    double width = tiling->extent.x1 - tiling->extent.x0, height = tiling->extent.y1 - tiling->extent.y0;
    double tiles = (double)board->count / LABELS_IN_TILE;
    double side = fmax(2 * board->reach, fmax(sqrt(width * height / tiles), fmax(width, height) / tiles));
    if (board->count > ONE_TILE && side < fmax(width, height)) {
        tiling->side = side;
        tiling->columns = (uint32_t)(width / side) + 2;
        tiling->rows = (uint32_t)(height / side) + 2;
    }
    tiling->first = POOL_ROOM(&tiling->pool, uint32_t, (size_t)tiling_tiles(tiling) + 2);
    tiling->labels = POOL_ROOM(&tiling->pool, uint32_t, board->count);
    return !tiling->pool.failed;
}

static uint32_t tile_of(const tiling_t *tiling, vertex_t dot) {
    if (tiling_tiles(tiling) == 1) return 0;
    uint32_t column = (uint32_t)fmin((dot.x - tiling->origin.x) / tiling->side, tiling->columns - 1);
    uint32_t row = (uint32_t)fmin((dot.y - tiling->origin.y) / tiling->side, tiling->rows - 1);
    return row * tiling->columns + column;
}

void tiling_cut(tiling_t *tiling, const board_t *board, rng_t rng) {
    size_t tiles = tiling_tiles(tiling);
    tiling->origin.x = tiling->extent.x0 - tiling->side * rng_unit(&rng);
    tiling->origin.y = tiling->extent.y0 - tiling->side * rng_unit(&rng);
    memset(tiling->first, 0, (tiles + 2) * sizeof *tiling->first);
    for (uint32_t i = 0; i < board->count; i++) tiling->first[tile_of(tiling, board->labels[i].dot) + 2]++;
    for (size_t tile = 2; tile < tiles + 2; tile++) tiling->first[tile] += tiling->first[tile - 1];
    for (uint32_t i = 0; i < board->count; i++) {
        uint32_t place = tiling->first[tile_of(tiling, board->labels[i].dot) + 1]++;
        tiling->labels[place] = i;
    }
}
