/* What one rank holds of a split problem: the points of its own tiles, and a halo of copies around them.
 * Points are in the same order on every rank that holds them. Every function here is collective. */
#pragma once

#include "parallel/cluster.h"

enum {
    SEAM_REACH = 5,             /* links, by which a border moves */
    HALO_REACH = SEAM_REACH + 2 /* to the fixed labels beyond it, and to those that overlap them */
};

/* The points that two ranks both hold, in one's list of them. */
typedef struct {
    point_t *points;
    parcel_t *parcels; /* one for each other rank; their bytes have room for 8 of each point */
    size_t *first;     /* per parcel, and one more: into `points` */
    size_t parcel_count;
} border_t;

typedef struct {
    cluster_t *cluster;
    problem_t problem;
    uint32_t whole_points, tiles, first_tile, end_tile;
    uint32_t *id;   /* per point: its place in the whole problem; these rise */
    uint32_t *tile; /* per point */
    position_t *choice;
    border_t lent, borrowed; /* its own points in others' halos, and its halo */
    pool_t pool;
} territory_t;

static inline bool territory_owns_tile(const territory_t *territory, uint32_t tile) {
    return tile >= territory->first_tile && tile < territory->end_tile;
}

static inline bool territory_owns(const territory_t *territory, point_t point) {
    return territory_owns_tile(territory, territory->tile[point]);
}

/* Building: territory_open, then territory_hold, then the builder fills the problem, ids and tiles, and last
 * territory_link_borders. The first two are not collective. territory_free is safe at any time, and on {0}.
 */
void territory_open(territory_t *territory, cluster_t *cluster, uint32_t whole_points, uint32_t tiles);
bool territory_hold(territory_t *territory, size_t points);
bool territory_link_borders(territory_t *territory, fault_t *fault);
void territory_free(territory_t *territory);

/* From a problem that every rank has. The territory borrows from it. */
bool territory_from_whole(territory_t *territory, const problem_t *whole, cluster_t *cluster, fault_t *fault);

/* The held point with this id. */
point_t territory_find(const territory_t *territory, uint32_t id);

/* Copies each point's item of up to 8 bytes from its owner into the halos. */
void territory_spread(const territory_t *territory, void *items, size_t size);

/* Takes `next` as the labeling. Any one rank that holds a point may have changed it there. */
void territory_adopt(const territory_t *territory, position_t *next);

/* Of the whole problem. */
tally_t territory_recount(const territory_t *territory, int threads);

/* Gives every rank the whole labeling, from `pool`; NULL on failure. `place` has each point's place in it. */
position_t *territory_gather(const territory_t *territory, const uint32_t *place, pool_t *pool,
                             fault_t *fault);
