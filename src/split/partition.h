/* How a map is cut into tiles of equal work: rectangles, which are the leaves of a k-d tree and cover the
 * plane. They follow from the map alone, however its points are spread over the ranks. */
#pragma once

#include "base/context.h"
#include "parallel/cluster.h"
#include "split/share.h"
#include "split/tiles.h"

/* Places before `at` go to the first child, and the others to the second. */
typedef struct {
    double at;
    bool is_level; /* it cuts by y */
} tile_cut_t;

typedef struct {
    uint64_t points;     /* of the whole map */
    bool has_levels;     /* it is a web map: see share_place */
    uint32_t tiles;      /* a power of two */
    tile_cut_t *cut;     /* per inner node; the root is 1, the children of n are 2n and 2n + 1 */
    box_t *core;         /* per tile: where most of its points are */
    vertex_t mean_reach; /* of the points that have an open position: see share_reach; on a web map, at the
                            finest level that there is */
    vertex_t most_reach; /* of all */
    pool_t pool;
} partition_t;

/* Collective. The home has its open positions. partition_free follows, even after a failure. */
bool partition_draw(partition_t *partition, const share_t *home, objective_t objective, cluster_t *cluster,
                    const context_t *context);
void partition_free(partition_t *partition);

static inline uint32_t cut_side(tile_cut_t cut, vertex_t place) {
    const double along[] = {place.x, place.y}; /* a branch would often be mispredicted */
    return along[cut.is_level] >= cut.at;
}

static inline uint32_t partition_tile_at(const partition_t *partition, vertex_t place) {
    uint32_t node = 1;
    while (node < partition->tiles) node = 2 * node + cut_side(partition->cut[node], place);
    return node - partition->tiles;
}

/* It has its lower sides and not its upper ones. Sides may be infinite. */
box_t partition_rectangle(const partition_t *partition, uint32_t tile);

/* Lists the owners of the tiles that meet a box, and returns how many. The tiles are shared out among so many
 * `owners` as tiles.h says: among the ranks, or each to an owner of its own. */
uint32_t partition_owners_near(const partition_t *partition, box_t box, uint32_t owners, uint32_t *listed);

static inline bool rectangle_holds(box_t rectangle, vertex_t place) {
    return (place.x >= rectangle.x0) & (place.x < rectangle.x1) & (place.y >= rectangle.y0) &
           (place.y < rectangle.y1);
}
