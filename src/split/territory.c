#include "split/territory.h"

#include "base/order.h"
#include "geometry/hilbert.h"
#include "split/replies.h"

enum {
    SEAM_REACHES = 6, /* mean ones, by which a border moves */
    CURVE_BITS = 10
};

/* A task reaches a seam's width beyond its tile, and needs all that may conflict with its points. */
static uint32_t ranks_near(const territory_t *territory, vertex_t dot, uint32_t *ranks) {
    const partition_t *partition = &territory->map->partition;
    vertex_t halo = {1.001 * territory->seam.x + 2 * partition->most_reach.x,
                     1.001 * territory->seam.y + 2 * partition->most_reach.y};
    return partition_owners_near(partition, box_within(dot, halo), cluster_ranks(territory->map->cluster),
                                 ranks);
}

static uint32_t holders_of(const void *user, point_t point, uint32_t *ranks) {
    const territory_t *territory = user;
    const share_t *home = &territory->map->home;
    return share_open_positions(home, point) ? ranks_near(territory, scene_dot(&home->scene, point), ranks)
                                             : 0;
}

static uint32_t tile_of(const void *user, point_t point, uint32_t *tile) {
    const territory_t *territory = user;
    const share_t *share = &territory->dealt.share;
    *tile = partition_tile_at(&territory->map->partition, scene_dot(&share->scene, point));
    return share_open_positions(share, point) != 0;
}

static uint32_t curve_step(double distance, double steps_per_unit) {
    enum { LAST = (1 << CURVE_BITS) - 1 };
    double step = distance * steps_per_unit;
    return step > 0 ? step < LAST ? (uint32_t)step : LAST : 0;
}

/* The curve's steps have the shape of a label. */
static void sort_along_curve(const territory_t *territory, uint32_t tile, keyed_t *keys) {
    enum { AHEAD = 16 };
    const partition_t *partition = &territory->map->partition;
    const site_t *sites = territory->dealt.share.scene.sites;
    point_t *points = territory->slots.points + territory->slots.first[tile];
    uint32_t count = bins_count(&territory->slots, tile);
    box_t core = partition->core[tile];
    vertex_t reach = partition->mean_reach;
    double side = fmax(fmax((core.x1 - core.x0) / reach.x, (core.y1 - core.y0) / reach.y), 1);
    vertex_t steps = {(1 << CURVE_BITS) / side / reach.x, (1 << CURVE_BITS) / side / reach.y};
    for (uint32_t i = 0; i < count; i++) {
        if (i + AHEAD < count) __builtin_prefetch(sites + points[i + AHEAD]);
        uint32_t column = curve_step(sites[points[i]].x - core.x0, steps.x);
        uint32_t row = curve_step(sites[points[i]].y - core.y0, steps.y);
        keys[i] = (keyed_t){hilbert_index(column, row, CURVE_BITS), points[i]};
    }
    const keyed_t *sorted = order_by_keys(keys, keys + count, count);
    for (uint32_t i = 0; i < count; i++) points[i] = sorted[i].number;
}

static void fill_patch(const territory_t *territory, uint32_t patch, box_t rectangle, box_t *hull) {
    const share_t *share = &territory->dealt.share;
    *hull = BOX_EMPTY;
    for (slot_t slot = territory->first_slot[patch]; slot < territory->first_slot[patch + 1]; slot++) {
        point_t p = territory->slots.points[slot];
        uint8_t flags = territory->has_start ? LABEL_UNSETTLED : LABEL_UNSETTLED | LABEL_UNSEARCHED;
        if (share->marks && (share->marks[p] & MARK_HELD)) flags |= LABEL_HELD;
        if (!box_contains(rectangle, box_within(scene_dot(&share->scene, p), territory->seam)))
            flags |= LABEL_ON_SEAM;
        territory->label[slot] =
            (slot_label_t){.choice = share->choice[p], .outcome = STAYED_FIXED, .flags = flags};
        *hull = box_union(*hull, share_hull(share, p));
    }
}

static bool fill_tile(const territory_t *territory, uint32_t tile, box_t *hulls) {
    if (!bins_count(&territory->slots, tile)) return true;
    pool_t scratch = {0};
    keyed_t *keys = POOL_ROOM(&scratch, keyed_t, 2 * (size_t)bins_count(&territory->slots, tile));
    if (!keys) return false;
    sort_along_curve(territory, tile, keys);
    pool_release(&scratch);
    box_t rectangle = partition_rectangle(&territory->map->partition, tile);
    for (uint32_t patch = territory->first_patch[tile]; patch < territory->first_patch[tile + 1]; patch++)
        fill_patch(territory, patch, rectangle, hulls + patch);
    return true;
}

static bool lay_out_patches(territory_t *territory) {
    uint32_t tiles = territory->map->partition.tiles;
    const size_t *first = territory->slots.first;
    territory->label = POOL_ROOM(&territory->pool, slot_label_t, first[tiles]);
    territory->first_patch = POOL_ARRAY(&territory->pool, uint32_t, (size_t)tiles + 1);
    territory->first_slot = POOL_ROOM(&territory->pool, slot_t, first[tiles] / PATCH_SLOTS + tiles + 1);
    if (territory->pool.failed) return false;
    for (uint32_t tile = 0; tile < tiles; tile++) {
        for (size_t slot = first[tile]; slot < first[tile + 1]; slot += PATCH_SLOTS)
            territory->first_slot[territory->patches++] = (slot_t)slot;
        territory->first_patch[tile + 1] = territory->patches;
    }
    territory->first_slot[territory->patches] = (slot_t)first[tiles];
    territory->first_own = (slot_t)first[territory->first_tile];
    territory->end_own = (slot_t)first[territory->end_tile];
    return true;
}

static bool fill_slots(territory_t *territory, int threads) {
    uint32_t tiles = territory->map->partition.tiles;
    binning_t by_tile = {tile_of, territory, tiles};
    if (!bins_fill(&territory->slots, &by_tile, 0, territory->dealt.share.scene.points, threads))
        return false;
    if (!lay_out_patches(territory)) return false;
    pool_t scratch = {0};
    box_t *hulls = POOL_ROOM(&scratch, box_t, territory->patches);
    if (!hulls) return false;
    bool ok = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : ok)
    for (uint32_t tile = 0; tile < tiles; tile++) ok = ok && fill_tile(territory, tile, hulls);
    if (ok) ok = boxtree_build_of_near_boxes(&territory->patch_tree, territory->patches, hulls);
    pool_release(&scratch);
    return ok;
}

static uint32_t other_holders_of(const void *user, slot_t slot, uint32_t *ranks) {
    const territory_t *territory = user;
    uint32_t found = ranks_near(territory, territory_dot(territory, slot), ranks), others = 0;
    for (uint32_t i = 0; i < found; i++)
        if (ranks[i] != territory->map->cluster->rank) ranks[others++] = ranks[i];
    return others;
}

/* Both sides of a border can tell which points they share, so this takes no message. */
static bool find_borders(territory_t *territory, int threads) {
    const cluster_t *cluster = territory->map->cluster;
    borders_t *borders = &territory->borders;
    if (cluster_ranks(cluster) == 1) return true;
    binning_t by_rank = {other_holders_of, territory, cluster->ranks};
    if (!bins_fill(&borders->lent, &by_rank, territory->first_own, territory->end_own, threads)) return false;
    borders->copy = POOL_ROOM(&territory->pool, slot_label_t, borders->lent.first[cluster->ranks]);
    borders->lent_parcels = POOL_ROOM(&territory->pool, parcel_t, cluster->ranks);
    borders->halo_parcels = POOL_ROOM(&territory->pool, parcel_t, cluster->ranks);
    if (territory->pool.failed) return false;
    uint32_t tiles = territory->map->partition.tiles;
    for (uint32_t rank = 0; rank < cluster->ranks; rank++) {
        size_t first = territory->slots.first[tiles_first_of(tiles, rank, cluster->ranks)];
        size_t end = territory->slots.first[tiles_first_of(tiles, rank + 1, cluster->ranks)];
        if (rank != cluster->rank && first < end)
            borders->halo_parcels[borders->halo_count++] =
                (parcel_t){rank, territory->label + first, (end - first) * sizeof(slot_label_t)};
        if (bins_count(&borders->lent, rank))
            borders->lent_parcels[borders->lent_count++] =
                (parcel_t){rank, borders->copy + borders->lent.first[rank],
                           bins_count(&borders->lent, rank) * sizeof(slot_label_t)};
    }
    return true;
}

bool territory_open(territory_t *territory, const tiled_map_t *map, bool has_start,
                    const context_t *context) {
    const partition_t *partition = &map->partition;
    uint32_t rank = cluster_rank(map->cluster), ranks = cluster_ranks(map->cluster);
    *territory = (territory_t){
        .map = map,
        .has_start = has_start,
        .seam = {SEAM_REACHES * partition->mean_reach.x, SEAM_REACHES * partition->mean_reach.y},
        .first_tile = tiles_first_of(partition->tiles, rank, ranks),
        .end_tile = tiles_first_of(partition->tiles, rank + 1, ranks)};
    if (!deal_points(&territory->dealt, &map->home, &(binning_t){holders_of, territory, ranks}, false,
                     map->cluster, context))
        return false;
    bool ok = fill_slots(territory, context->threads) && find_borders(territory, context->threads);
    return cluster_agree(map->cluster, ok, context->fault);
}

void territory_free(territory_t *territory) {
    dealt_free(&territory->dealt);
    bins_free(&territory->slots);
    bins_free(&territory->borders.lent);
    boxtree_free(&territory->patch_tree);
    pool_release(&territory->pool);
}

static size_t count_lent(const territory_t *territory) {
    return territory->borders.lent_count
               ? territory->borders.lent.first[cluster_ranks(territory->map->cluster)]
               : 0;
}

void territory_collect(const territory_t *territory) {
    cluster_t *cluster = territory->map->cluster;
    const borders_t *borders = &territory->borders;
    if (cluster)
        cluster->trade(cluster, borders->halo_parcels, borders->halo_count, borders->lent_parcels,
                       borders->lent_count);
    for (size_t i = 0; i < count_lent(territory); i++)
        if (borders->copy[i].outcome != STAYED_FIXED)
            territory->label[borders->lent.points[i]].outcome = borders->copy[i].outcome;
}

void territory_spread(const territory_t *territory) {
    cluster_t *cluster = territory->map->cluster;
    const borders_t *borders = &territory->borders;
    for (size_t i = 0; i < count_lent(territory); i++)
        borders->copy[i] = territory->label[borders->lent.points[i]];
    if (cluster)
        cluster->trade(cluster, borders->lent_parcels, borders->lent_count, borders->halo_parcels,
                       borders->halo_count);
}

/* The halo's points are left as they are. */
static void choose_for_dealt(const territory_t *territory) {
    for (slot_t slot = territory->first_own; slot < territory->end_own; slot++)
        territory->dealt.share.choice[territory->slots.points[slot]] = territory->label[slot].choice;
}

static bool post_own(const territory_t *territory, mail_t *mail) {
    const dealt_t *dealt = &territory->dealt;
    replies_t replies = {0};
    bool ok = true;
    for (point_t p = 0; ok && p < dealt->share.scene.points; p++)
        if (dealt->share.choice[p] != STAYED_FIXED)
            ok = replies_add(&replies, p, dealt->share.choice + p, sizeof(position_t));
    if (ok) ok = replies_post(&replies, dealt, territory->map->cluster->ranks, mail);
    replies_free(&replies);
    return ok;
}

bool territory_send_home(const territory_t *territory, fault_t *fault) {
    const tiled_map_t *map = territory->map;
    const share_t *dealt = &territory->dealt.share;
    bool is_home = cluster_ranks(map->cluster) == 1;
    if (!is_home) memset(dealt->choice, STAYED_FIXED, dealt->scene.points);
    choose_for_dealt(territory);
    if (is_home) return true;
    mail_t mail = {0};
    bool ok = mail_route(&mail, post_own(territory, &mail), map->cluster, fault);
    point_reply_t reply;
    for (reply_reader_t reader = {.mail = &mail}; ok && replies_next(&reader, &reply);)
        map->home.choice[reply.point] = (position_t)*reply.bytes;
    mail_free(&mail);
    return ok;
}
