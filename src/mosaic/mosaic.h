/* A web map as tiles, each with a zoom index of its own points. The tiles work in rounds, and after each they
 * tell their neighbours of the labels that have changed near a border. What a tile does follows from its
 * points and from that news, so the result is the same on any number of ranks and threads. A map that is not
 * split is one tile. */
#pragma once

#include "split/partition.h"
#include "zoom/fill.h"

/* News for one tile. */
typedef struct {
    uint32_t tile;
    ghost_news_t news;
} tile_news_t;

typedef struct {
    uint32_t number; /* in the partition */
    zoom_index_t index;
    ghosts_t ghosts;
    level_t *told_level; /* per spot: what the neighbours have heard; likewise the next */
    position_t *told_position;
    tile_news_t *news; /* malloc'd: what they have not */
    size_t news_count, news_room;
    filler_t filler;
    uint32_t *unswept; /* spots */
    uint32_t unswept_count;
} web_tile_t;

typedef struct {
    cluster_t *cluster; /* NULL if this rank has all tiles */
    const context_t *context;
    const partition_t *partition; /* of the places at level 0; NULL for one tile */
    zoom_rules_t rules;
    const uint64_t *number; /* as in zoom_points_t */
    web_tile_t *tiles;      /* of this rank */
    uint32_t count;
    uint8_t batches; /* of a fill */
    pool_t pool;
} mosaic_t;

/* Neighbouring tiles are alike, and have most of their work at the same levels. So they are dealt round like
 * cards, which gives each rank a like share of every round. */
static inline uint32_t mosaic_owner(uint32_t tile, uint32_t ranks) {
    return tile % ranks;
}

static inline web_tile_t *mosaic_tile(const mosaic_t *mosaic, uint32_t number) {
    return mosaic->tiles + number / cluster_ranks(mosaic->cluster);
}

/* The whole map as one tile. mosaic_free follows, even after a failure, and is safe on {0}. */
bool mosaic_of_whole(mosaic_t *mosaic, const zoom_points_t *points, zoom_rules_t rules,
                     const context_t *context);

/* Collective. Builds this rank's tiles, of a mosaic that has its first four members. mosaic_free follows,
 * even after a failure. */
bool mosaic_of_tiles(mosaic_t *mosaic, const zoom_points_t *points);
void mosaic_free(mosaic_t *mosaic);

typedef bool tile_work_fn(const mosaic_t *mosaic, web_tile_t *tile, const void *user, int threads);

/* Does the work for each of this rank's tiles. */
bool mosaic_work(const mosaic_t *mosaic, tile_work_fn *work, const void *user);

/* Collective. The same, and then the tiles hear each other's news. `has_news` tells whether there was any. */
bool mosaic_round(const mosaic_t *mosaic, tile_work_fn *work, const void *user, bool *has_news);
