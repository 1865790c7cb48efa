#include "split/partition.h"

#include <stdlib.h>

#include "geometry/hilbert.h"
#include "split/tiles.h"

enum {
    CURVE_BITS = 26,
    SMALL_BUCKET = 32,
    LARGE_BUCKET = 256, /* points, on average; a large map has large ones, since every rank lists them all */
    AREA_STEPS = 1 << 20
};
/* Points that can have no label lie beyond the curve's end, each on a key of its own. */
#define CURVE_END ((uint64_t)1 << 2 * CURVE_BITS)

static double side_of(const partition_t *partition) {
    return fmax(
        fmax(partition->extent.x1 - partition->extent.x0, partition->extent.y1 - partition->extent.y0),
        1e-100);
}

static void measure(partition_t *partition, const candidates_t *part, cluster_t *cluster) {
    enum { WEST, SOUTH, EAST, NORTH, WIDTH, HEIGHT, MEASURES };
    double most[MEASURES] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY, 0, 0};
    for (point_t p = 0; p < part->points; p++) {
        site_t site = part->sites[p];
        const double own[] = {-site.x, -site.y, site.x, site.y, site.width, site.height};
        for (int i = 0; part->usable[p] && i < MEASURES; i++) most[i] = own[i] > most[i] ? own[i] : most[i];
    }
    cluster_widen(cluster, most, MEASURES);
    double gap = part->offset + part->symbol + part->padding, slack = 1.000001;
    partition->extent = (box_t){-most[WEST], -most[SOUTH], most[EAST], most[NORTH]};
    partition->reach = (vertex_t){2 * slack * (most[WIDTH] + gap), 2 * slack * (most[HEIGHT] + gap)};
}

/* In whole numbers, since a sum of reals would depend on how the points are spread over the ranks. */
static double mean_label_area(const partition_t *partition, const candidates_t *part, cluster_t *cluster) {
    double step = partition->reach.x * partition->reach.y / AREA_STEPS, gap = part->offset + part->padding;
    int64_t sums[2] = {0, 0};
    for (point_t p = 0; p < part->points; p++) {
        if (!part->usable[p]) continue;
        sums[0] += (int64_t)((part->sites[p].width + gap) * (part->sites[p].height + gap) / step + 0.5);
        sums[1]++;
    }
    cluster_sum(cluster, sums, 2);
    return sums[1] ? step * (double)sums[0] / (double)sums[1] : 0;
}

static void find_keys(partition_t *partition, const candidates_t *part, uint32_t first, int threads) {
    double scale = ((1 << CURVE_BITS) - 1) / side_of(partition);
#pragma omp parallel for num_threads(threads) schedule(static)
    for (point_t p = 0; p < part->points; p++) {
        site_t site = part->sites[p];
        partition->key[p] =
            !part->usable[p] ? CURVE_END + first + p
                             : hilbert_index((uint32_t)((site.x - partition->extent.x0) * scale),
                                             (uint32_t)((site.y - partition->extent.y0) * scale), CURVE_BITS);
    }
}

static int compare_keys(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

static bool draw_sample(partition_t *partition, uint32_t first, uint32_t count, cluster_t *cluster,
                        fault_t *fault) {
    uint64_t one_in = cluster_total(cluster, count) > 1 << 18 ? LARGE_BUCKET : SMALL_BUCKET;
    int64_t own = 0;
    for (point_t p = 0; p < count; p++) own += rng_mix(first + p) % one_in == 0;
    size_t next = 1 + (size_t)cluster_before(cluster, own);
    partition->buckets = 1 + (uint32_t)cluster_total(cluster, own);
    partition->first_key = POOL_ARRAY(&partition->pool, uint64_t, partition->buckets);
    partition->first_id = POOL_ARRAY(&partition->pool, int64_t, (size_t)partition->buckets + 1);
    partition->tile = POOL_ROOM(&partition->pool, uint32_t, partition->buckets);
    if (!cluster_agree(cluster, !partition->pool.failed, fault)) return false;
    for (point_t p = 0; p < count; p++)
        if (rng_mix(first + p) % one_in == 0) partition->first_key[next++] = partition->key[p];
    cluster_sum(cluster, (int64_t *)partition->first_key, partition->buckets);
    qsort(partition->first_key, partition->buckets, sizeof *partition->first_key, compare_keys);
    return true;
}

static uint32_t bucket_of(const partition_t *partition, uint64_t key) {
    uint32_t low = 0;
    for (uint32_t left = partition->buckets; left > 1; left -= left / 2)
        low += partition->first_key[low + left / 2] <= key ? left / 2 : 0;
    return low;
}

static double points_in(const partition_t *partition, uint32_t bucket) {
    return (double)(partition->first_id[bucket + 1] - partition->first_id[bucket]);
}

/* A stretch of the curve is an area, so the keys tell the density. A point is linked to most of those within
 * two labels' sizes in each direction. */
static double links_in(const partition_t *partition, uint32_t bucket, double label_area) {
    uint64_t first = partition->first_key[bucket];
    uint64_t end = bucket + 1 < partition->buckets ? partition->first_key[bucket + 1] : CURVE_END;
    if (first >= CURVE_END) return 0;
    double cell = side_of(partition) / (1 << CURVE_BITS), points = points_in(partition, bucket);
    double area = (double)((end < CURVE_END ? end : CURVE_END) - first + 1) * cell * cell;
    return fmin(16 * label_area * points / area, (double)partition->first_id[partition->buckets] / 2);
}

static double work_in(const partition_t *partition, uint32_t bucket, double label_area,
                      objective_t objective) {
    return points_in(partition, bucket) *
           tiles_point_work(links_in(partition, bucket, label_area), objective);
}

static void cut_tiles(partition_t *partition, double label_area, objective_t objective) {
    double whole = 1e-9, before = 0;
    for (uint32_t b = 0; b < partition->buckets; b++) {
        partition->links += points_in(partition, b) * links_in(partition, b, label_area);
        whole += work_in(partition, b, label_area, objective);
    }
    partition->tiles = tiles_count((uint32_t)partition->first_id[partition->buckets], partition->links);
    for (uint32_t b = 0; b < partition->buckets; b++) {
        double work = work_in(partition, b, label_area, objective);
        partition->tile[b] =
            (uint32_t)fmin((before + work / 2) / whole * partition->tiles, partition->tiles - 1);
        before += work;
    }
}

bool partition_draw(partition_t *partition, const candidates_t *part, uint32_t first, objective_t objective,
                    cluster_t *cluster, const context_t *context) {
    *partition = (partition_t){0};
    partition->key = POOL_ROOM(&partition->pool, uint64_t, part->points);
    partition->bucket = POOL_ROOM(&partition->pool, uint32_t, part->points);
    if (!cluster_agree(cluster, !partition->pool.failed, context->fault)) return false;
    measure(partition, part, cluster);
    find_keys(partition, part, first, context->threads);
    if (!draw_sample(partition, first, part->points, cluster, context->fault)) return false;
#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (point_t p = 0; p < part->points; p++) partition->bucket[p] = bucket_of(partition, partition->key[p]);
    for (point_t p = 0; p < part->points; p++) partition->first_id[partition->bucket[p] + 1]++;
    cluster_sum(cluster, partition->first_id, (size_t)partition->buckets + 1);
    for (uint32_t b = 0; b < partition->buckets; b++) partition->first_id[b + 1] += partition->first_id[b];
    cut_tiles(partition, mean_label_area(partition, part, cluster), objective);
    return true;
}

void partition_free(partition_t *partition) {
    pool_release(&partition->pool);
}
