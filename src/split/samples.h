/* A sample of a rank's points, each with the work that its label will take. */
#pragma once

#include "base/context.h"
#include "parallel/cluster.h"
#include "split/share.h"
#include "split/tiles.h"

typedef struct {
    vertex_t place;
    uint32_t work;
    uint32_t node; /* of the partition, as far as that is drawn */
} sample_t;

typedef struct {
    sample_t *items;
    size_t count;
    tiles_load_t load; /* an estimate for the whole map */
    pool_t pool;
} samples_t;

/* Collective. The whole map has so many `points`, with this mean reach. pool_release follows, even after a
 * failure. */
bool samples_draw(samples_t *samples, const share_t *home, uint64_t points, vertex_t reach,
                  objective_t objective, cluster_t *cluster, const context_t *context);
