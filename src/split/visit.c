#include "split/visit.h"

#include "base/threads.h"

/* Whose tiles are near the points of a share. */
typedef struct {
    const partition_t *partition;
    const share_t *share;
    uint32_t owners;
    uint32_t first, end; /* those that count */
} near_owners_t;

/* A web map's label reaches less far from level to level, and a hidden one meets no other tile's. */
static box_t reach_on_web_map(const share_t *share, point_t point, vertex_t reach) {
    vertex_t place = share_place(share, point);
    if (share->choice[point] == HIDDEN) return box_around(place.x, place.y);
    double scale = (double)(1U << share->level[point]);
    return mercator_unwrap(box_within(place, (vertex_t){reach.x / scale, reach.y / scale}));
}

static uint32_t list_owners(const void *user, point_t point, uint32_t *owners) {
    const near_owners_t *near = user;
    vertex_t dot = scene_dot(&near->share->scene, point), reach = share_reach(near->share, point);
    if (isnan(dot.x)) return 0;
    reach.x += near->partition->most_reach.x;
    reach.y += near->partition->most_reach.y;
    box_t box = near->share->scene.page.zoom.on ? reach_on_web_map(near->share, point, reach)
                                                : box_within(dot, reach);
    uint32_t found = partition_owners_near(near->partition, box, near->owners, owners), kept = 0;
    for (uint32_t i = 0; i < found; i++)
        if (owners[i] >= near->first && owners[i] < near->end) owners[kept++] = owners[i];
    return kept;
}

typedef struct {
    const tiled_map_t *map;
    const visitor_t *visitor;
    const context_t *context;
    findings_t *findings;
    dealt_t dealt;
    bins_t by_tile;
    thread_lock_t lock; /* of the findings and the fault */
} tour_t;

/* Sums wrap around, so that their order does not matter. */
static bool hand_in(tour_t *tour, const tile_visit_t *visit, bool ok) {
    findings_t *findings = tour->findings;
    THREAD_LOCK_TAKE(&tour->lock);
    for (int i = 0; i < VISIT_SUMS; i++)
        findings->sums[i] = (int64_t)((uint64_t)findings->sums[i] + (uint64_t)visit->sums[i]);
    if (ok)
        ok = replies_post(visit->replies, &tour->dealt, cluster_ranks(tour->map->homes), &findings->replies);
    if (!ok && tour->context->fault->status == PLACARD_OK) *tour->context->fault = *visit->context.fault;
    THREAD_LOCK_RELEASE(&tour->lock);
    return ok;
}

static bool visit_tile(tour_t *tour, uint32_t tile, replies_t *replies) {
    uint32_t count = bins_count(&tour->by_tile, tile);
    if (!count) return true;
    fault_t fault = {0};
    tile_visit_t visit = {.rectangle = partition_rectangle(&tour->map->partition, tile),
                          .replies = replies,
                          .context = {.kernels = tour->context->kernels, .threads = 1, .fault = &fault}};
    bool ok = share_excerpt(&visit.excerpt, &tour->dealt.share,
                            tour->by_tile.points + tour->by_tile.first[tile], count);
    if (ok) ok = tour->visitor->visit(tour->visitor->user, &visit);
    share_free(&visit.excerpt);
    return hand_in(tour, &visit, ok);
}

static bool visit_own_tiles(tour_t *tour) {
    const partition_t *partition = &tour->map->partition;
    uint32_t rank = cluster_rank(tour->map->homes), ranks = cluster_ranks(tour->map->homes);
    near_owners_t near = {.partition = partition,
                          .share = &tour->dealt.share,
                          .owners = partition->tiles,
                          .first = tiles_first_of(partition->tiles, rank, ranks),
                          .end = tiles_first_of(partition->tiles, rank + 1, ranks)};
    binning_t binning = {list_owners, &near, partition->tiles};
    if (!bins_fill(&tour->by_tile, &binning, 0, near.share->scene.points, tour->context->threads))
        return false;
    bool ok = true;
    THREAD_LOCK_OPEN(&tour->lock);
#pragma omp parallel num_threads(tour->context->threads) reduction(&& : ok)
    {
        replies_t replies = {0};
#pragma omp for schedule(dynamic) nowait
        for (uint32_t tile = near.first; tile < near.end; tile++) ok = ok && visit_tile(tour, tile, &replies);
        replies_free(&replies);
    }
    THREAD_LOCK_CLOSE(&tour->lock);
    return ok;
}

bool visit_tiles(findings_t *findings, const tiled_map_t *map, const visitor_t *visitor,
                 const context_t *context) {
    *findings = (findings_t){0};
    tour_t tour = {.map = map, .visitor = visitor, .context = context, .findings = findings};
    uint32_t ranks = cluster_ranks(map->homes);
    near_owners_t near = {.partition = &map->partition, .share = &map->home, .owners = ranks, .end = ranks};
    bool ok = deal_points(&tour.dealt, &map->home, &(binning_t){list_owners, &near, ranks},
                          visitor->needs_ids, map->homes, context);
    if (ok) ok = visit_own_tiles(&tour);
    bins_free(&tour.by_tile);
    dealt_free(&tour.dealt);
    ok = mail_route(&findings->replies, ok, map->homes, context->fault);
    if (!cluster_agree(map->cluster, ok, context->fault)) return false;
    cluster_sum(map->cluster, findings->sums, VISIT_SUMS);
    return true;
}
