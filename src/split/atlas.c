#include "split/atlas.h"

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

static double side_of(const atlas_t *atlas) {
    return fmax(fmax(atlas->extent.x1 - atlas->extent.x0, atlas->extent.y1 - atlas->extent.y0), 1e-100);
}

static void measure(atlas_t *atlas, const candidates_t *part, cluster_t *cluster) {
    enum { WEST, SOUTH, EAST, NORTH, WIDTH, HEIGHT, MEASURES };
    double most[MEASURES] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY, 0, 0};
    for (point_t p = 0; p < part->points; p++) {
        site_t site = part->sites[p];
        const double own[] = {-site.x, -site.y, site.x, site.y, site.width, site.height};
        for (int i = 0; part->usable[p] && i < MEASURES; i++) most[i] = own[i] > most[i] ? own[i] : most[i];
    }
    cluster_widen(cluster, most, MEASURES);
    double gap = part->offset + part->symbol + part->padding, slack = 1.000001;
    atlas->extent = (box_t){-most[WEST], -most[SOUTH], most[EAST], most[NORTH]};
    atlas->reach = (vertex_t){2 * slack * (most[WIDTH] + gap), 2 * slack * (most[HEIGHT] + gap)};
}

/* In whole numbers, since a sum of reals would depend on how the points are spread over the ranks. */
static double mean_label_area(const atlas_t *atlas, const candidates_t *part, cluster_t *cluster) {
    double step = atlas->reach.x * atlas->reach.y / AREA_STEPS, gap = part->offset + part->padding;
    int64_t sums[2] = {0, 0};
    for (point_t p = 0; p < part->points; p++) {
        if (!part->usable[p]) continue;
        sums[0] += (int64_t)((part->sites[p].width + gap) * (part->sites[p].height + gap) / step + 0.5);
        sums[1]++;
    }
    cluster_sum(cluster, sums, 2);
    return sums[1] ? step * (double)sums[0] / (double)sums[1] : 0;
}

static void find_keys(atlas_t *atlas, const candidates_t *part, uint32_t first, int threads) {
    double scale = ((1 << CURVE_BITS) - 1) / side_of(atlas);
#pragma omp parallel for num_threads(threads) schedule(static)
    for (point_t p = 0; p < part->points; p++) {
        site_t site = part->sites[p];
        atlas->key[p] = !part->usable[p]
                            ? CURVE_END + first + p
                            : hilbert_index((uint32_t)((site.x - atlas->extent.x0) * scale),
                                            (uint32_t)((site.y - atlas->extent.y0) * scale), CURVE_BITS);
    }
}

static int compare_keys(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

static bool draw_sample(atlas_t *atlas, uint32_t first, uint32_t count, cluster_t *cluster, fault_t *fault) {
    uint64_t one_in = cluster_total(cluster, count) > 1 << 18 ? LARGE_BUCKET : SMALL_BUCKET;
    int64_t own = 0;
    for (point_t p = 0; p < count; p++) own += rng_mix(first + p) % one_in == 0;
    size_t next = 1 + (size_t)cluster_before(cluster, own);
    atlas->buckets = 1 + (uint32_t)cluster_total(cluster, own);
    atlas->first_key = POOL_ARRAY(&atlas->pool, uint64_t, atlas->buckets);
    atlas->first_id = POOL_ARRAY(&atlas->pool, int64_t, (size_t)atlas->buckets + 1);
    atlas->tile = POOL_ROOM(&atlas->pool, uint32_t, atlas->buckets);
    if (!cluster_agree(cluster, !atlas->pool.failed, fault)) return false;
    for (point_t p = 0; p < count; p++)
        if (rng_mix(first + p) % one_in == 0) atlas->first_key[next++] = atlas->key[p];
    cluster_sum(cluster, (int64_t *)atlas->first_key, atlas->buckets);
    qsort(atlas->first_key, atlas->buckets, sizeof *atlas->first_key, compare_keys);
    return true;
}

static uint32_t bucket_of(const atlas_t *atlas, uint64_t key) {
    uint32_t low = 0;
    for (uint32_t left = atlas->buckets; left > 1; left -= left / 2)
        low += atlas->first_key[low + left / 2] <= key ? left / 2 : 0;
    return low;
}

static double points_in(const atlas_t *atlas, uint32_t bucket) {
    return (double)(atlas->first_id[bucket + 1] - atlas->first_id[bucket]);
}

/* A stretch of the curve is an area, so the keys tell the density. A point is linked to most of those within
 * two labels' sizes in each direction. */
static double links_in(const atlas_t *atlas, uint32_t bucket, double label_area) {
    uint64_t first = atlas->first_key[bucket];
    uint64_t end = bucket + 1 < atlas->buckets ? atlas->first_key[bucket + 1] : CURVE_END;
    if (first >= CURVE_END) return 0;
    double cell = side_of(atlas) / (1 << CURVE_BITS), points = points_in(atlas, bucket);
    double area = (double)((end < CURVE_END ? end : CURVE_END) - first + 1) * cell * cell;
    return fmin(16 * label_area * points / area, (double)atlas->first_id[atlas->buckets] / 2);
}

static double work_in(const atlas_t *atlas, uint32_t bucket, double label_area, objective_t objective) {
    return points_in(atlas, bucket) * tiles_point_work(links_in(atlas, bucket, label_area), objective);
}

static void cut_tiles(atlas_t *atlas, double label_area, objective_t objective) {
    double whole = 1e-9, before = 0;
    for (uint32_t b = 0; b < atlas->buckets; b++) {
        atlas->links += points_in(atlas, b) * links_in(atlas, b, label_area);
        whole += work_in(atlas, b, label_area, objective);
    }
    atlas->tiles = tiles_count((uint32_t)atlas->first_id[atlas->buckets], atlas->links);
    for (uint32_t b = 0; b < atlas->buckets; b++) {
        double work = work_in(atlas, b, label_area, objective);
        atlas->tile[b] = (uint32_t)fmin((before + work / 2) / whole * atlas->tiles, atlas->tiles - 1);
        before += work;
    }
}

bool atlas_draw(atlas_t *atlas, const candidates_t *part, uint32_t first, objective_t objective,
                cluster_t *cluster, const context_t *context) {
    *atlas = (atlas_t){0};
    atlas->key = POOL_ROOM(&atlas->pool, uint64_t, part->points);
    atlas->bucket = POOL_ROOM(&atlas->pool, uint32_t, part->points);
    if (!cluster_agree(cluster, !atlas->pool.failed, context->fault)) return false;
    measure(atlas, part, cluster);
    find_keys(atlas, part, first, context->threads);
    if (!draw_sample(atlas, first, part->points, cluster, context->fault)) return false;
#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (point_t p = 0; p < part->points; p++) atlas->bucket[p] = bucket_of(atlas, atlas->key[p]);
    for (point_t p = 0; p < part->points; p++) atlas->first_id[atlas->bucket[p] + 1]++;
    cluster_sum(cluster, atlas->first_id, (size_t)atlas->buckets + 1);
    for (uint32_t b = 0; b < atlas->buckets; b++) atlas->first_id[b + 1] += atlas->first_id[b];
    cut_tiles(atlas, mean_label_area(atlas, part, cluster), objective);
    return true;
}

void atlas_free(atlas_t *atlas) {
    pool_release(&atlas->pool);
}
