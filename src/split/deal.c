#include "split/deal.h"

#include <stdlib.h>

#include "candidates/conflicts.h"
#include "geometry/boxtree.h"
#include "split/route.h"
#include "split/tiles.h"

enum { PATCH = 512 }; /* points that follow each other on the curve, and share a box when halos are sought */

typedef struct {
    uint32_t rank, home, number, bucket;
    uint64_t key; /* on the curve; once the owner has sorted them, the id */
    site_t site;
    mask_t usable;
    double weight;
} traveller_t;

static bool send_to_owners(records_t *records, const partition_t *partition, const home_t *home,
                           cluster_t *cluster, fault_t *fault) {
    const candidates_t *part = home->candidates;
    bool ok = records_reserve(records, (size_t)part->points + part->points / 4 + 1);
    for (point_t p = 0; ok && p < part->points; p++) {
        uint32_t bucket = partition->bucket[p];
        *(traveller_t *)records_add(records) =
            (traveller_t){tiles_owner(partition->tiles, partition->tile[bucket], cluster_ranks(cluster)),
                          cluster_rank(cluster),
                          home->first + p,
                          bucket,
                          partition->key[p],
                          part->sites[p],
                          part->usable[p],
                          home->weight ? home->weight[p] : 1};
    }
    return records_route(records, ok, cluster, fault);
}

static int compare_travellers(const void *a, const void *b) {
    const traveller_t *first = a, *second = b;
    if (first->key != second->key) return first->key < second->key ? -1 : 1;
    return (first->number > second->number) - (first->number < second->number);
}

/* The partition knows where each bucket starts, so only the buckets themselves need sorting. */
static bool sort_own(records_t *records, const partition_t *partition, int threads) {
    const traveller_t *arrived = (const void *)records->bytes;
    uint32_t low = partition->buckets, high = 0;
    for (size_t i = 0; i < records->count; i++) {
        low = arrived[i].bucket < low ? arrived[i].bucket : low;
        high = arrived[i].bucket >= high ? arrived[i].bucket + 1 : high;
    }
    records_t in_order = RECORDS_OF(traveller_t);
    traveller_t *sorted = records_reserve(&in_order, records->count + 1) ? (void *)in_order.bytes : NULL;
    uint32_t *filled = calloc(partition->buckets, sizeof *filled);
    bool ok = sorted && filled;
    const int64_t *first_id = partition->first_id;
    for (size_t i = 0; ok && i < records->count; i++)
        sorted[first_id[arrived[i].bucket] - first_id[low] + filled[arrived[i].bucket]++] = arrived[i];
#pragma omp parallel for num_threads(threads) schedule(dynamic, 16)
    for (uint32_t b = low; b < (ok ? high : low); b++) {
        traveller_t *bucket = sorted + (first_id[b] - first_id[low]);
        qsort(bucket, filled[b], sizeof *bucket, compare_travellers);
        for (uint32_t i = 0; i < filled[b]; i++) bucket[i].key = (uint64_t)first_id[b] + i;
    }
    free(filled);
    in_order.count = records->count;
    records_free(records);
    *records = in_order;
    return ok;
}

/* Each rank's patches, as numbers to be widened: every box has its first two sides negated. */
typedef struct {
    double west, south, east, north, rank;
} patch_t;

static box_t box_of_patch(const void *patches, uint32_t index) {
    patch_t patch = ((const patch_t *)patches)[index];
    return (box_t){-patch.west, -patch.south, patch.east, patch.north};
}

static void describe_patches(patch_t *patches, size_t count, size_t first, const records_t *own,
                             uint32_t rank) {
    const traveller_t *points = (const void *)own->bytes;
    for (size_t i = 0; i < count; i++) patches[i] = (patch_t){-INFINITY, -INFINITY, -INFINITY, -INFINITY, 0};
    for (size_t i = 0; i < own->count; i++) {
        uint32_t index = (uint32_t)(first + i / PATCH);
        box_t box = box_of_patch(patches, index);
        if (points[i].usable) box = box_union(box, box_around(points[i].site.x, points[i].site.y));
        patches[index] = (patch_t){-box.x0, -box.y0, box.x1, box.y1, rank};
    }
}

static box_t with_halo(box_t box, const partition_t *partition) {
    double across = HALO_REACH * partition->reach.x, upward = HALO_REACH * partition->reach.y;
    return (box_t){box.x0 - across, box.y0 - upward, box.x1 + across, box.y1 + upward};
}

typedef struct {
    const partition_t *partition;
    const patch_t *patches;
    boxtree_t tree;
    uint32_t rank;
    records_t *copies;
} lender_t;

/* A point near several patches of one rank is copied for each; the receiver drops the repeats. */
static bool lend_patch(lender_t *lender, uint32_t patch, const traveller_t *points, size_t count) {
    box_t around = with_halo(box_of_patch(lender->patches, patch), lender->partition);
    uint32_t place = 0;
    for (boxtree_search_t search = boxtree_search(&lender->tree, boxtree_bounds(&lender->tree, around));
         boxtree_next(&search, &place);) {
        uint32_t other = lender->tree.item[place], rank = (uint32_t)lender->patches[other].rank;
        box_t wanted = with_halo(box_of_patch(lender->patches, other), lender->partition);
        for (size_t i = 0; rank != lender->rank && i < count; i++) {
            if (!points[i].usable || !box_contains(wanted, box_around(points[i].site.x, points[i].site.y)))
                continue;
            traveller_t *copy = records_add(lender->copies);
            if (!copy) return false;
            *copy = points[i];
            copy->rank = rank;
        }
    }
    return true;
}

static bool fetch_halo(records_t *halo, const records_t *own, const partition_t *partition,
                       cluster_t *cluster, fault_t *fault) {
    size_t own_patches = (own->count + PATCH - 1) / PATCH;
    size_t first = (size_t)cluster_before(cluster, (int64_t)own_patches);
    size_t count = (size_t)cluster_total(cluster, (int64_t)own_patches);
    patch_t *patches = malloc((count + 1) * sizeof *patches);
    lender_t lender = {
        .partition = partition, .patches = patches, .rank = cluster_rank(cluster), .copies = halo};
    bool ok = cluster_agree(cluster, patches != NULL, fault);
    if (ok) {
        describe_patches(patches, count, first, own, lender.rank);
        cluster_widen(cluster, &patches->west, count * (sizeof *patches / sizeof(double)));
        ok = boxtree_build(&lender.tree, (uint32_t)count, box_of_patch, patches, 1);
        for (size_t i = 0; ok && i < own->count; i += PATCH)
            ok = lend_patch(&lender, (uint32_t)(first + i / PATCH),
                            (const traveller_t *)(const void *)own->bytes + i,
                            own->count - i < PATCH ? own->count - i : PATCH);
        ok = records_route(halo, ok, cluster, fault);
    }
    boxtree_free(&lender.tree);
    free(patches);
    return ok;
}

static void drop_repeats(records_t *halo) {
    traveller_t *points = (void *)halo->bytes;
    size_t kept = 0;
    records_sort(halo, compare_travellers);
    for (size_t i = 0; i < halo->count; i++)
        if (!kept || points[i].key != points[kept - 1].key) points[kept++] = points[i];
    halo->count = kept;
}

/* The halo's points lie before and after the rank's own. */
static bool unpack(dealt_t *dealt, candidates_t *held, const partition_t *partition, const records_t *own,
                   const records_t *halo, bool weighted) {
    territory_t *territory = &dealt->territory;
    const traveller_t *owned = (const void *)own->bytes, *copies = (const void *)halo->bytes;
    size_t count = own->count + halo->count;
    site_t *sites = POOL_ROOM(&held->pool, site_t, count);
    mask_t *usable = POOL_ROOM(&territory->pool, mask_t, count);
    dealt->number = POOL_ROOM(&territory->pool, uint32_t, count);
    dealt->home = POOL_ROOM(&territory->pool, uint32_t, count);
    dealt->weight = weighted ? POOL_ROOM(&territory->pool, double, count) : NULL;
    if (!sites || !territory_hold(territory, count)) return false;
    while (dealt->first < halo->count && copies[dealt->first].key < owned->key) dealt->first++;
    dealt->end = dealt->first + (point_t)own->count;
    for (point_t p = 0; p < count; p++) {
        const traveller_t *point = p < dealt->first ? copies + p
                                   : p < dealt->end ? owned + (p - dealt->first)
                                                    : copies + (p - own->count);
        sites[p] = point->site;
        usable[p] = point->usable;
        dealt->number[p] = point->number;
        dealt->home[p] = point->home;
        if (weighted) dealt->weight[p] = point->weight;
        territory->id[p] = (uint32_t)point->key;
        territory->tile[p] = partition->tile[point->bucket];
    }
    held->points = (uint32_t)count;
    held->sites = sites;
    held->usable = territory->problem.usable = usable;
    return true;
}

bool deal_points(dealt_t *dealt, const partition_t *partition, const home_t *home, cluster_t *cluster,
                 const context_t *context) {
    fault_t *fault = context->fault;
    territory_t *territory = &dealt->territory;
    *dealt = (dealt_t){0};
    territory_open(territory, cluster, (uint32_t)partition->first_id[partition->buckets], partition->tiles);
    records_t own = RECORDS_OF(traveller_t), halo = RECORDS_OF(traveller_t);
    candidates_t held = *home->candidates;
    held.pool = (pool_t){0};
    bool ok = send_to_owners(&own, partition, home, cluster, fault);
    if (ok) ok = cluster_agree(cluster, sort_own(&own, partition, context->threads), fault);
    if (ok) ok = fetch_halo(&halo, &own, partition, cluster, fault);
    if (ok) drop_repeats(&halo);
    if (ok)
        ok =
            cluster_agree(cluster, unpack(dealt, &held, partition, &own, &halo, home->weight != NULL), fault);
    records_free(&own);
    records_free(&halo);
    if (ok)
        ok = cluster_agree(cluster,
                           conflicts_build(&territory->problem.graph, &held, held.usable, ANY_LINKS, context),
                           fault);
    candidates_free(&held);
    return ok && territory_link_borders(territory, fault);
}

typedef struct {
    uint32_t home, number;
    position_t position;
} returning_t;

bool deal_labels_home(const dealt_t *dealt, uint32_t first, position_t *choice, fault_t *fault) {
    records_t labels = RECORDS_OF(returning_t);
    bool ok = records_reserve(&labels, (size_t)dealt->end - dealt->first + 1);
    for (point_t p = dealt->first; ok && p < dealt->end; p++)
        *(returning_t *)records_add(&labels) =
            (returning_t){dealt->home[p], dealt->number[p], dealt->territory.choice[p]};
    ok = records_route(&labels, ok, dealt->territory.cluster, fault);
    const returning_t *label = (const void *)labels.bytes;
    for (size_t i = 0; ok && i < labels.count; i++) choice[label[i].number - first] = label[i].position;
    records_free(&labels);
    return ok;
}
