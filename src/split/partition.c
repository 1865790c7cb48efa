/* The tree grows a level at a time. All ranks sum histograms of their samples' work, in whole numbers, and so
 * narrow down where half of each node's work lies. */
#include "split/partition.h"

#include "split/samples.h"

enum {
    BARS = 16,       /* of a histogram */
    FINE_SHARE = 64, /* a bar with less than one part in so many of its node's work is not looked into */
    CUT_REACHES =
        2, /* cuts lie on a grid of this pitch, so that a pile of points is not cut again and again */
    REACH_STEPS = 4096 /* to a doubling, in which reaches are summed */
};

static void measure_most_reach(partition_t *partition, const share_t *home, cluster_t *cluster, int threads) {
    double across = 0, upward = 0;
#pragma omp parallel for num_threads(threads) schedule(static) reduction(max : across, upward)
    for (point_t p = 0; p < home->scene.points; p++) {
        vertex_t reach = share_reach(home, p);
        if (reach.x > across) across = reach.x;
        if (reach.y > upward) upward = reach.y;
    }
    double most[] = {across, upward};
    cluster_widen(cluster, most, 2);
    partition->most_reach = (vertex_t){most[0], most[1]};
}

/* About the logarithm, from the number's bits; and back. */
static int64_t steps_of(double reach) {
    uint64_t bits = 0;
    memcpy(&bits, &reach, sizeof bits);
    return (int64_t)(bits / (((uint64_t)1 << 52) / REACH_STEPS));
}

static double reach_of(int64_t steps) {
    uint64_t bits = (uint64_t)steps * (((uint64_t)1 << 52) / REACH_STEPS);
    double reach = 0;
    memcpy(&reach, &bits, sizeof reach);
    return reach;
}

/* About the geometric mean, which a few huge labels do not sway. */
static void measure_mean_reach(partition_t *partition, const share_t *home, cluster_t *cluster, int threads) {
    enum { ACROSS, UPWARD, COUNT, SUMS };
    int64_t sums[SUMS] = {0};
#pragma omp parallel for num_threads(threads) schedule(static) reduction(+ : sums[:SUMS])
    for (point_t p = 0; p < home->scene.points; p++) {
        if (!share_open_positions(home, p)) continue;
        vertex_t reach = share_reach(home, p);
        sums[ACROSS] += steps_of(reach.x);
        sums[UPWARD] += steps_of(reach.y);
        sums[COUNT]++;
    }
    cluster_sum(cluster, sums, SUMS);
    partition->mean_reach = (vertex_t){1, 1};
    if (sums[COUNT])
        partition->mean_reach =
            (vertex_t){reach_of(sums[ACROSS] / sums[COUNT]), reach_of(sums[UPWARD] / sums[COUNT])};
}

/* The search for a node's cut, which lies from `low` to `low` + BARS * `bar`. */
typedef struct {
    double low, bar, pitch;
    int64_t before, all; /* work: below `low`, and in the node */
    bool is_found;
} median_t;

typedef struct {
    partition_t *partition;
    samples_t samples;
    cluster_t *cluster;
    uint32_t first; /* node of the level, and also how many it has */
    box_t *extent;  /* per node of the level, as are the next two */
    median_t *median;
    int64_t (*bars)[BARS];
} tile_cutter_t;

static box_t with_lower_sides_negated(box_t box) {
    return (box_t){-box.x0, -box.y0, box.x1, box.y1};
}

static void find_extents(const tile_cutter_t *cutter, box_t *extent) {
    const samples_t *samples = &cutter->samples;
    for (uint32_t n = 0; n < cutter->first; n++) extent[n] = BOX_EMPTY;
    for (const sample_t *sample = samples->items; sample < samples->items + samples->count; sample++) {
        box_t *own = extent + (sample->node - cutter->first);
        *own = box_union(*own, box_around(sample->place.x, sample->place.y));
    }
    for (uint32_t n = 0; n < cutter->first; n++) extent[n] = with_lower_sides_negated(extent[n]);
    cluster_widen(cutter->cluster, &extent->x0, 4 * (size_t)cutter->first);
    for (uint32_t n = 0; n < cutter->first; n++) extent[n] = with_lower_sides_negated(extent[n]);
}

/* A node is cut across the side along which more labels fit. */
static void choose_axis(const tile_cutter_t *cutter, uint32_t n) {
    vertex_t reach = cutter->partition->mean_reach;
    box_t extent = cutter->extent[n];
    bool is_level = (extent.y1 - extent.y0) / reach.y > (extent.x1 - extent.x0) / reach.x;
    double low = is_level ? extent.y0 : extent.x0, high = is_level ? extent.y1 : extent.x1;
    cutter->partition->cut[cutter->first + n] = (tile_cut_t){.at = INFINITY, .is_level = is_level};
    cutter->median[n] = (median_t){.low = low,
                                   .bar = (high - low) / (BARS - 0.5),
                                   .pitch = CUT_REACHES * (is_level ? reach.y : reach.x),
                                   .is_found = !(high > low)};
}

static void fill_bars(const tile_cutter_t *cutter) {
    const samples_t *samples = &cutter->samples;
    memset(cutter->bars, 0, cutter->first * sizeof *cutter->bars);
    for (const sample_t *sample = samples->items; sample < samples->items + samples->count; sample++) {
        uint32_t n = sample->node - cutter->first;
        const median_t *median = cutter->median + n;
        if (median->is_found) continue;
        double along = cutter->partition->cut[sample->node].is_level ? sample->place.y : sample->place.x;
        double bar = (along - median->low) / median->bar;
        if (bar >= 0 && bar < BARS) cutter->bars[n][(int)bar] += sample->work;
    }
    cluster_sum(cutter->cluster, *cutter->bars, (size_t)cutter->first * BARS);
}

static void narrow_down(median_t *median, const int64_t bars[BARS], tile_cut_t *cut) {
    bool is_first = !median->all;
    for (int i = 0; is_first && i < BARS; i++) median->all += bars[i];
    int half = 0;
    while (half + 1 < BARS && 2 * (median->before + bars[half]) < median->all) median->before += bars[half++];
    median->low += half * median->bar;
    median->is_found = median->bar <= median->pitch || bars[half] * FINE_SHARE <= median->all;
    double share = ((double)median->all / 2 - (double)median->before) / (double)(bars[half] + 1);
    cut->at = round((median->low + fmin(share, 1) * median->bar) / median->pitch) * median->pitch;
    median->bar /= BARS;
}

static bool is_level_found(const tile_cutter_t *cutter) {
    for (uint32_t n = 0; n < cutter->first; n++)
        if (!cutter->median[n].is_found) return false;
    return true;
}

static void cut_level(const tile_cutter_t *cutter) {
    const samples_t *samples = &cutter->samples;
    tile_cut_t *cut = cutter->partition->cut;
    find_extents(cutter, cutter->extent);
    for (uint32_t n = 0; n < cutter->first; n++) choose_axis(cutter, n);
    while (!is_level_found(cutter)) {
        fill_bars(cutter);
        for (uint32_t n = 0; n < cutter->first; n++)
            if (!cutter->median[n].is_found)
                narrow_down(cutter->median + n, cutter->bars[n], cut + cutter->first + n);
    }
    for (sample_t *sample = samples->items; sample < samples->items + samples->count; sample++)
        sample->node = 2 * sample->node + cut_side(cut[sample->node], sample->place);
}

static bool cut_tiles(tile_cutter_t *cutter, fault_t *fault) {
    partition_t *partition = cutter->partition;
    pool_t *scratch = &cutter->samples.pool;
    partition->tiles =
        partition->has_levels ? tiles_count_for_levels(partition->points) : tiles_count(cutter->samples.load);
    partition->cut = POOL_ROOM(&partition->pool, tile_cut_t, partition->tiles);
    partition->core = POOL_ROOM(&partition->pool, box_t, partition->tiles);
    cutter->extent = partition->core;
    cutter->median = POOL_ROOM(scratch, median_t, partition->tiles / 2);
    cutter->bars = pool_take_raw(scratch, partition->tiles / 2, sizeof *cutter->bars);
    if (!cluster_agree(cutter->cluster, !partition->pool.failed && !scratch->failed, fault)) return false;
    for (cutter->first = 1; cutter->first < partition->tiles; cutter->first *= 2) cut_level(cutter);
    find_extents(cutter, partition->core);
    return true;
}

bool partition_draw(partition_t *partition, const share_t *home, objective_t objective, cluster_t *cluster,
                    const context_t *context) {
    *partition = (partition_t){.points = (uint64_t)cluster_total(cluster, home->scene.points)};
    partition->has_levels = cluster_total(cluster, home->scene.page.zoom.on) > 0;
    measure_most_reach(partition, home, cluster, context->threads);
    measure_mean_reach(partition, home, cluster, context->threads);
    if (partition->has_levels) {
        partition->mean_reach.x /= 1 << LAST_LEVEL;
        partition->mean_reach.y /= 1 << LAST_LEVEL;
    }
    tile_cutter_t cutter = {.partition = partition, .cluster = cluster};
    bool ok = samples_draw(&cutter.samples, home, partition->points, partition->mean_reach, objective,
                           cluster, context) &&
              cut_tiles(&cutter, context->fault);
    pool_release(&cutter.samples.pool);
    return ok;
}

void partition_free(partition_t *partition) {
    pool_release(&partition->pool);
    *partition = (partition_t){0};
}

box_t partition_rectangle(const partition_t *partition, uint32_t tile) {
    box_t box = {-INFINITY, -INFINITY, INFINITY, INFINITY};
    for (uint32_t node = partition->tiles + tile; node > 1; node /= 2) {
        tile_cut_t cut = partition->cut[node / 2];
        double *low = cut.is_level ? &box.y0 : &box.x0, *high = cut.is_level ? &box.y1 : &box.x1;
        if (node % 2)
            *low = fmax(*low, cut.at);
        else
            *high = fmin(*high, cut.at);
    }
    return box;
}

/* Where the owners are a power of two, each has the tiles under one node, and no walk need go further down.
 */
uint32_t partition_owners_near(const partition_t *partition, box_t box, uint32_t owners, uint32_t *listed) {
    bool owns_subtree = !(owners & (owners - 1)) && owners < partition->tiles;
    uint32_t leaves = owns_subtree ? owners : partition->tiles;
    uint32_t waiting[32], count = 0, depth = 0;
    const double low[] = {box.x0, box.y0}, high[] = {box.x1, box.y1};
    for (uint32_t node = 1;; node = waiting[--depth]) {
        while (node < leaves) {
            tile_cut_t cut = partition->cut[node];
            uint32_t side = low[cut.is_level] >= cut.at;
            waiting[depth] = 2 * node + 1;
            depth += (high[cut.is_level] >= cut.at) > side;
            node = 2 * node + side;
        }
        uint32_t owner = tiles_owner(leaves, node - leaves, owners);
        if (!count || listed[count - 1] != owner) listed[count++] = owner;
        if (!depth) return count;
    }
}
