#include "geometry/boxtree.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/hilbert.h"

enum { SAMPLES = 1024, DIGIT_BITS = 11, SORT_PARTS = 16, FEW_KEYS = 1024 };

static float round_down(double value) {
    return (float)fmax(-FLT_MAX, fmin(FLT_MAX, value - fabs(value) * 0x1p-23 - FLT_MIN));
}

bounds_t boxtree_bounds(const boxtree_t *tree, box_t box) {
    if (box.x0 > box.x1) return (bounds_t){INFINITY, INFINITY, -INFINITY, -INFINITY};
    return (bounds_t){round_down(box.x0 - tree->origin_x), round_down(box.y0 - tree->origin_y),
                      -round_down(tree->origin_x - box.x1), -round_down(tree->origin_y - box.y1)};
}

static int compare_reals(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The part of the plane that the curve fills: where nearly all of a sample lies, so that a few far boxes do
 * not squeeze the rest into one step of it. */
static box_t curve_extent(uint32_t count, boxtree_box_fn *box_of, const void *items) {
    double xs[SAMPLES], ys[SAMPLES];
    uint32_t taken = 0;
    for (uint32_t i = 0; i < count; i += count / SAMPLES + 1) {
        box_t box = box_of(items, i);
        if (box.x0 > box.x1) continue;
        xs[taken] = box.x0;
        ys[taken++] = box.y0;
    }
    if (!taken) return (box_t){0, 0, 1, 1};
    qsort(xs, taken, sizeof *xs, compare_reals);
    qsort(ys, taken, sizeof *ys, compare_reals);
    uint32_t low = taken / 64, high = taken - 1 - low;
    double side = fmax(fmax(xs[high] - xs[low], ys[high] - ys[low]), DBL_MIN);
    return (box_t){xs[low] - side, ys[low] - side, xs[low] + 2 * side, ys[low] + 2 * side};
}

static uint32_t grid_step(double value, double low, double high) {
    double step = (value - low) / (high - low) * 65535;
    return step > 0 ? step < 65535 ? (uint32_t)step : 65535 : 0;
}

/* One stable pass of a radix sort, on a fixed number of parts at once. */
static void sort_digit(const uint64_t *from, uint64_t *to, size_t count, int shift, uint32_t *starts,
                       int threads) {
    const size_t digits = 1 << DIGIT_BITS;
    memset(starts, 0, SORT_PARTS * digits * sizeof *starts);
#pragma omp parallel for num_threads(threads) if (count > 65536)
    for (size_t part = 0; part < SORT_PARTS; part++)
        for (size_t i = count * part / SORT_PARTS; i < count * (part + 1) / SORT_PARTS; i++)
            starts[part * digits + (from[i] >> shift) % digits]++;
    for (size_t slot = 0, sum = 0; slot < SORT_PARTS * digits; slot++) {
        uint32_t *start = starts + slot % SORT_PARTS * digits + slot / SORT_PARTS;
        sum += *start;
        *start = (uint32_t)sum - *start;
    }
#pragma omp parallel for num_threads(threads) if (count > 65536)
    for (size_t part = 0; part < SORT_PARTS; part++)
        for (size_t i = count * part / SORT_PARTS; i < count * (part + 1) / SORT_PARTS; i++)
            to[starts[part * digits + (from[i] >> shift) % digits]++] = from[i];
}

static int compare_keys(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* By their upper halves; the lower ones rise already. Leaves them in `sorted`. */
static void sort_keys(uint64_t *keys, uint64_t *sorted, uint32_t count, uint32_t *starts, int threads) {
    if (count < FEW_KEYS) {
        qsort(memcpy(sorted, keys, count * sizeof *keys), count, sizeof *keys, compare_keys);
        return;
    }
    sort_digit(keys, sorted, count, 32, starts, threads);
    sort_digit(sorted, keys, count, 32 + DIGIT_BITS, starts, threads);
    sort_digit(keys, sorted, count, 32 + 2 * DIGIT_BITS, starts, threads);
}

static bool sort_items(boxtree_t *tree, boxtree_box_fn *box_of, const void *items, int threads) {
    uint32_t count = tree->count[0];
    pool_t scratch = {0};
    uint64_t *keys = POOL_ROOM(&scratch, uint64_t, count), *spare = POOL_ROOM(&scratch, uint64_t, count);
    bounds_t *bounds = POOL_ROOM(&scratch, bounds_t, count);
    uint32_t *starts = POOL_ROOM(&scratch, uint32_t, count < FEW_KEYS ? 0 : SORT_PARTS << DIGIT_BITS);
    bool ok = !scratch.failed;
    if (ok) {
        box_t extent = curve_extent(count, box_of, items);
        uint64_t corner = hilbert_index(65535, 65535, 16); /* where empty boxes go */
        tree->origin_x = extent.x0 / 2 + extent.x1 / 2;
        tree->origin_y = extent.y0 / 2 + extent.y1 / 2;
#pragma omp parallel for num_threads(threads) schedule(static)
        for (uint32_t i = 0; i < count; i++) {
            box_t box = box_of(items, i);
            bounds[i] = boxtree_bounds(tree, box);
            uint64_t place = box.x0 == INFINITY ? corner
                                                : hilbert_index(grid_step(box.x0, extent.x0, extent.x1),
                                                                grid_step(box.y0, extent.y0, extent.y1), 16);
            keys[i] = place << 32 | i;
        }
        sort_keys(keys, spare, count, starts, threads);
#pragma omp parallel for num_threads(threads) schedule(static)
        for (uint32_t i = 0; i < count; i++) tree->bounds[0][i] = bounds[tree->item[i] = (uint32_t)spare[i]];
    }
    pool_release(&scratch);
    return ok;
}

bool boxtree_build(boxtree_t *tree, uint32_t count, boxtree_box_fn *box_of, const void *items, int threads) {
    *tree = (boxtree_t){0};
    tree->item = POOL_ROOM(&tree->pool, uint32_t, count);
    for (; tree->levels < 2 || tree->count[tree->levels - 1] > 1;
         count = (count + BOXTREE_FANOUT - 1) / BOXTREE_FANOUT) {
        tree->count[tree->levels] = count;
        tree->bounds[tree->levels++] = POOL_ROOM(&tree->pool, bounds_t, count);
    }
    if (tree->pool.failed || !sort_items(tree, box_of, items, threads)) return false;
    for (uint32_t level = 1; level < tree->levels; level++) {
        for (uint32_t i = 0; i < tree->count[level - 1]; i++) {
            bounds_t *parent = tree->bounds[level] + i / BOXTREE_FANOUT, a = tree->bounds[level - 1][i];
            bounds_t b = i % BOXTREE_FANOUT ? *parent : a;
            *parent = (bounds_t){a.x0 < b.x0 ? a.x0 : b.x0, a.y0 < b.y0 ? a.y0 : b.y0,
                                 a.x1 > b.x1 ? a.x1 : b.x1, a.y1 > b.y1 ? a.y1 : b.y1};
        }
    }
    return true;
}

void boxtree_free(boxtree_t *tree) {
    pool_release(&tree->pool);
}

bool boxtree_next(boxtree_search_t *search, uint32_t *place) {
    const boxtree_t *tree = search->tree;
    while (search->place < tree->count[search->level]) {
        bool meets = bounds_meet(tree->bounds[search->level][search->place], search->bounds);
        if (meets && search->level > 0) {
            search->level--;
            search->place *= BOXTREE_FANOUT;
            continue;
        }
        *place = search->place++;
        for (; search->place % BOXTREE_FANOUT == 0; search->level++) search->place /= BOXTREE_FANOUT;
        if (meets) return true;
    }
    return false;
}

static box_t box_at(const void *boxes, uint32_t item) {
    return ((const box_t *)boxes)[item];
}

bool boxtree_build_of_boxes(boxtree_t *tree, uint32_t count, const box_t *boxes, int threads) {
    return boxtree_build(tree, count, box_at, boxes, threads);
}

bool boxtree_touches(const boxtree_t *tree, const box_t *boxes, box_t box) {
    uint32_t place = 0;
    for (boxtree_search_t search = boxtree_search(tree, boxtree_bounds(tree, box));
         boxtree_next(&search, &place);)
        if (box_touches(boxes[tree->item[place]], box)) return true;
    return false;
}
