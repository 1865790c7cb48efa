/* Deals a map's points from their homes to other ranks, a batch at a time. */
#pragma once

#include "base/context.h"
#include "parallel/cluster.h"
#include "split/bins.h"
#include "split/share.h"

/* The points of each home lie together, so all are in the order of the input. */
typedef struct {
    share_t share;
    point_t *first_from; /* per rank, and one more: where its points begin */
    point_t *home_point; /* per point: which it is at home; NULL if it is the same */
} dealt_t;

/* Collective. `ranks_of` names those that get a point. A process that is alone only borrows its home, with
 * all of its points. dealt_free follows, even after a failure. */
bool deal_points(dealt_t *dealt, const share_t *home, const binning_t *ranks_of, bool with_ids,
                 cluster_t *cluster, const context_t *context);
void dealt_free(dealt_t *dealt);

/* The rank that a point came from. */
uint32_t dealt_home(const dealt_t *dealt, uint32_t ranks, point_t point);

static inline point_t dealt_home_point(const dealt_t *dealt, point_t point) {
    return dealt->home_point ? dealt->home_point[point] : point;
}
