#include "split/verify_parts.h"

#include "split/route.h"
#include "verify/verify.h"

enum { BINS_FOR_A_RANK = 64 };

typedef struct {
    uint32_t rank;
    uint32_t is_own; /* else it is only near the rank's band */
    box_t box;
    vertex_t dot;
} banded_label_t;

typedef struct {
    double low, bins_per_unit;
    double reach; /* the most by which the dots of two labels in conflict differ in height */
    size_t bins;
    int64_t *rank; /* per bin */
} bands_t;

static size_t bin_at(const bands_t *bands, double height) {
    return (size_t)fmax(0, fmin((height - bands->low) * bands->bins_per_unit, (double)bands->bins - 1));
}

static void cut_bands(bands_t *bands, const placed_t *placed, const scene_t *scene, cluster_t *cluster) {
    enum { DOWNWARD, UPWARD, FROM_DOT };
    double most[] = {[DOWNWARD] = -INFINITY, [UPWARD] = -INFINITY, [FROM_DOT] = scene->layout.symbol_size};
    for (point_t p = 0; p < scene->points; p++) {
        if (!placed_is_shown(placed, p)) continue;
        double y = scene->sites[p].y;
        most[DOWNWARD] = fmax(most[DOWNWARD], -y);
        most[UPWARD] = fmax(most[UPWARD], y);
        most[FROM_DOT] = fmax(most[FROM_DOT], fmax(placed->box[p].y1 - y, y - placed->box[p].y0));
    }
    cluster_widen(cluster, most, sizeof most / sizeof *most);
    bands->low = -most[DOWNWARD];
    bands->bins_per_unit = most[UPWARD] > bands->low ? (double)bands->bins / (most[UPWARD] - bands->low) : 0;
    bands->reach = 2 * (most[FROM_DOT] + scene->layout.padding);

    for (point_t p = 0; p < scene->points; p++)
        if (placed_is_shown(placed, p)) bands->rank[bin_at(bands, scene->sites[p].y)]++;
    cluster_sum(cluster, bands->rank, bands->bins);
    int64_t all = 1, below = 0;
    for (size_t bin = 0; bin < bands->bins; bin++) all += bands->rank[bin];
    for (size_t bin = 0; bin < bands->bins; bin++) {
        int64_t count = bands->rank[bin];
        bands->rank[bin] = below * cluster_ranks(cluster) / all;
        below += count;
    }
}

static bool list_labels(records_t *labels, const bands_t *bands, const placed_t *placed,
                        const scene_t *scene) {
    for (point_t p = 0; p < scene->points; p++) {
        if (!placed_is_shown(placed, p)) continue;
        vertex_t dot = scene_dot(scene, p);
        int64_t own = bands->rank[bin_at(bands, dot.y)],
                last = bands->rank[bin_at(bands, dot.y + bands->reach)];
        for (int64_t rank = bands->rank[bin_at(bands, dot.y - bands->reach)]; rank <= last; rank++) {
            banded_label_t *label = records_add(labels);
            if (!label) return false;
            *label = (banded_label_t){
                .rank = (uint32_t)rank, .is_own = rank == own, .box = placed->box[p], .dot = dot};
        }
    }
    return true;
}

enum { COUNT_PLACED, COUNT_FREE, COUNT_HITS, COUNTS };

static bool count_band(int64_t counts[COUNTS], const records_t *records, const scene_t *whole,
                       const context_t *context) {
    const banded_label_t *labels = (const void *)records->bytes;
    scene_t scene = {.path = whole->path, .layout = whole->layout};
    placed_t placed = {0};
    verdict_t verdict = {0};
    bool ok = scene_open_sites(&scene, records->count, whole->layout.positions, context->fault) &&
              placed_open(&placed, &scene);
    for (point_t p = 0; ok && p < scene.points; p++) {
        scene.sites[p] = (site_t){.x = labels[p].dot.x, .y = labels[p].dot.y};
        placed_show(&placed, &scene, p, &(label_shape_t){.box = labels[p].box});
    }
    inspection_t inspection = {.scene = &scene,
                               .placed = &placed,
                               .may_overlap = true,
                               .threads = context->threads,
                               .verdict = &verdict};
    if (ok) ok = verify_conflicts(&inspection);
    for (point_t p = 0; ok && p < scene.points; p++) {
        if (!labels[p].is_own) continue;
        counts[COUNT_PLACED]++;
        counts[COUNT_FREE] += verdict.hits[p] == 0;
        counts[COUNT_HITS] += verdict.hits[p];
    }
    verdict_free(&verdict);
    placed_free(&placed);
    pool_release(&scene.pool);
    return ok;
}

bool parts_verify(const placed_t *placed, const scene_t *scene, tally_t claimed, cluster_t *cluster,
                  const context_t *context) {
    pool_t pool = {0};
    bands_t bands = {.bins = (size_t)BINS_FOR_A_RANK * cluster_ranks(cluster)};
    bands.rank = POOL_ARRAY(&pool, int64_t, bands.bins);
    records_t labels = RECORDS_OF(banded_label_t);
    int64_t counts[COUNTS] = {0};
    bool ok = cluster_agree(cluster, bands.rank != NULL, context->fault);
    if (ok) cut_bands(&bands, placed, scene, cluster);
    if (ok) ok = records_route(&labels, list_labels(&labels, &bands, placed, scene), cluster, context->fault);
    if (ok) ok = cluster_agree(cluster, count_band(counts, &labels, scene, context), context->fault);
    records_free(&labels);
    pool_release(&pool);
    if (!ok) return false;
    cluster_sum(cluster, counts, COUNTS);
    bool agree = (uint64_t)counts[COUNT_PLACED] == claimed.placed &&
                 (uint64_t)counts[COUNT_FREE] == claimed.free &&
                 (uint64_t)counts[COUNT_HITS] == 2 * claimed.overlaps;
    return agree ||
           FAIL(context->fault, PLACARD_INTERNAL,
                "%s: labels of different ranks overlap where the search saw none; this is a bug in placard",
                scene->path);
}
