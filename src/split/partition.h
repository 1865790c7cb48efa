/* How a map that is spread over the ranks is cut into tiles. Points lie along a Hilbert curve. A sample of
 * them, which every rank gets, cuts the curve into buckets, and a tile is a run of buckets. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"
#include "parallel/cluster.h"

typedef struct {
    box_t extent;   /* of the points that have a usable position */
    vertex_t reach; /* the most by which two linked points can differ */
    uint32_t buckets, tiles;
    uint64_t *first_key; /* per bucket */
    int64_t *first_id;   /* per bucket, and one more: how many points come before it */
    uint32_t *tile;      /* per bucket */
    uint64_t *key;       /* per point of this rank's part: its place on the curve */
    uint32_t *bucket;    /* likewise */
    double links;        /* an estimate, for the whole map */
    pool_t pool;
} partition_t;

/* Collective. `part` has this rank's points, which count from `first`. partition_free follows, even after a
 * failure. */
bool partition_draw(partition_t *partition, const candidates_t *part, uint32_t first, objective_t objective,
                    cluster_t *cluster, const context_t *context);
void partition_free(partition_t *partition);
