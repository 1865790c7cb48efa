#include "geometry/boxtree.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/hilbert.h"

enum { SAMPLES = 1024, FEW_SAMPLES = 8, DIGIT_BITS = 11, FEW_KEYS = 256, MANY_KEYS = 65536 };
#define NO_BOUNDS ((bounds_t){INFINITY, INFINITY, -INFINITY, -INFINITY})

static float round_down(double value) {
    double lower = value - fabs(value) * 0x1p-23 - FLT_MIN;
    lower = lower < FLT_MAX ? lower : FLT_MAX;
    return (float)(lower > -FLT_MAX ? lower : -FLT_MAX);
}

bounds_t boxtree_bounds(const boxtree_t *tree, box_t box) {
    if (box.x0 > box.x1) return NO_BOUNDS;
    return (bounds_t){round_down(box.x0 - tree->origin_x), round_down(box.y0 - tree->origin_y),
                      -round_down(tree->origin_x - box.x1), -round_down(tree->origin_y - box.y1)};
}

static int compare_reals(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The part of the plane that the curve fills: where nearly all of a sample lies, so that a few far boxes do
 * not squeeze the rest into one step of it. */
static box_t curve_extent(uint32_t count, uint32_t samples, boxtree_box_fn *box_of, const void *items) {
    double xs[SAMPLES], ys[SAMPLES];
    uint32_t taken = 0;
    for (uint32_t i = 0; i < count; i += count / samples + 1) {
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

/* One stable pass of a radix sort, on several parts at once. */
static void sort_digit(const uint64_t *from, uint64_t *to, size_t count, int shift, uint32_t *starts,
                       size_t parts) {
    const size_t digits = 1 << DIGIT_BITS;
    memset(starts, 0, parts * digits * sizeof *starts);
#pragma omp parallel for num_threads((int)parts) if (parts > 1)
    for (size_t part = 0; part < parts; part++)
        for (size_t i = count * part / parts, end = count * (part + 1) / parts; i < end; i++)
            starts[part * digits + (from[i] >> shift) % digits]++;
    uint32_t sum = 0;
    for (size_t digit = 0; digit < digits; digit++) {
        for (uint32_t *start = starts + digit; start < starts + parts * digits; start += digits) {
            sum += *start;
            *start = sum - *start;
        }
    }
#pragma omp parallel for num_threads((int)parts) if (parts > 1)
    for (size_t part = 0; part < parts; part++)
        for (size_t i = count * part / parts, end = count * (part + 1) / parts; i < end; i++)
            to[starts[part * digits + (from[i] >> shift) % digits]++] = from[i];
}

static int compare_keys(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* By their upper halves; the lower ones rise already. Leaves them in `sorted`. */
static void sort_keys(uint64_t *keys, uint64_t *sorted, uint32_t count, uint32_t *starts, size_t parts) {
    if (count < FEW_KEYS) {
        qsort(memcpy(sorted, keys, count * sizeof *keys), count, sizeof *keys, compare_keys);
        return;
    }
    sort_digit(keys, sorted, count, 32, starts, parts);
    sort_digit(sorted, keys, count, 32 + DIGIT_BITS, starts, parts);
    sort_digit(keys, sorted, count, 32 + 2 * DIGIT_BITS, starts, parts);
}

static void set_bounds(boxtree_t *tree, uint32_t level, uint32_t place, bounds_t bounds) {
    boxtree_node_t *node = tree->nodes[level] + place / BOXTREE_FANOUT;
    uint32_t i = place % BOXTREE_FANOUT;
    node->x0[i] = bounds.x0;
    node->y0[i] = bounds.y0;
    node->x1[i] = bounds.x1;
    node->y1[i] = bounds.y1;
}

static void set_origin(boxtree_t *tree, box_t extent) {
    tree->origin_x = extent.x0 / 2 + extent.x1 / 2;
    tree->origin_y = extent.y0 / 2 + extent.y1 / 2;
}

static bool sort_items(boxtree_t *tree, boxtree_box_fn *box_of, const void *items, int threads) {
    uint32_t count = tree->count[0];
    size_t parts = count > MANY_KEYS ? (size_t)threads : 1;
    pool_t scratch = {0};
    uint64_t *keys = POOL_ROOM(&scratch, uint64_t, count), *spare = POOL_ROOM(&scratch, uint64_t, count);
    bounds_t *bounds = POOL_ROOM(&scratch, bounds_t, count);
    uint32_t *starts = POOL_ROOM(&scratch, uint32_t, count < FEW_KEYS ? 0 : parts << DIGIT_BITS);
    bool ok = !scratch.failed;
    if (ok) {
        box_t extent = curve_extent(count, SAMPLES, box_of, items);
        uint64_t corner = hilbert_index(65535, 65535, 16); /* where empty boxes go */
        set_origin(tree, extent);
#pragma omp parallel for num_threads(threads) schedule(static)
        for (uint32_t i = 0; i < count; i++) {
            box_t box = box_of(items, i);
            bounds[i] = boxtree_bounds(tree, box);
            uint64_t place = box.x0 == INFINITY ? corner
                                                : hilbert_index(grid_step(box.x0, extent.x0, extent.x1),
                                                                grid_step(box.y0, extent.y0, extent.y1), 16);
            keys[i] = place << 32 | i;
        }
        sort_keys(keys, spare, count, starts, parts);
#pragma omp parallel for num_threads(threads) schedule(static)
        for (uint32_t i = 0; i < count; i++) {
            tree->item[i] = (uint32_t)spare[i];
            set_bounds(tree, 0, i, bounds[tree->item[i]]);
        }
    }
    pool_release(&scratch);
    return ok;
}

static uint32_t nodes_for(uint32_t count) {
    return (count + BOXTREE_FANOUT - 1) / BOXTREE_FANOUT;
}

static bool open_levels(boxtree_t *tree, uint32_t count) {
    *tree = (boxtree_t){0};
    tree->item = POOL_ROOM(&tree->pool, uint32_t, count);
    for (; tree->levels < 2 || count > 1; count = nodes_for(count)) {
        tree->count[tree->levels] = count;
        tree->nodes[tree->levels++] = POOL_ROOM(&tree->pool, boxtree_node_t, nodes_for(count) + 1);
    }
    return !tree->pool.failed;
}

static bounds_t bounds_of_node(const boxtree_node_t *node) {
    bounds_t all = NO_BOUNDS;
    for (int i = 0; i < BOXTREE_FANOUT; i++) {
        all.x0 = node->x0[i] < all.x0 ? node->x0[i] : all.x0;
        all.y0 = node->y0[i] < all.y0 ? node->y0[i] : all.y0;
        all.x1 = node->x1[i] > all.x1 ? node->x1[i] : all.x1;
        all.y1 = node->y1[i] > all.y1 ? node->y1[i] : all.y1;
    }
    return all;
}

static void fill_levels(boxtree_t *tree) {
    for (uint32_t level = 0; level < tree->levels; level++) {
        for (uint32_t place = 0; level > 0 && place < tree->count[level]; place++)
            set_bounds(tree, level, place, bounds_of_node(tree->nodes[level - 1] + place));
        for (uint32_t i = 0; i < BOXTREE_FANOUT; i++)
            set_bounds(tree, level, tree->count[level] + i, NO_BOUNDS);
    }
}

bool boxtree_build(boxtree_t *tree, uint32_t count, boxtree_box_fn *box_of, const void *items, int threads) {
    if (!open_levels(tree, count) || !sort_items(tree, box_of, items, threads)) return false;
    fill_levels(tree);
    return true;
}

bool boxtree_build_in_order(boxtree_t *tree, uint32_t count, boxtree_box_fn *box_of, const void *items) {
    if (!open_levels(tree, count)) return false;
    set_origin(tree, curve_extent(count, FEW_SAMPLES, box_of, items));
    for (uint32_t i = 0; i < count; i++) {
        tree->item[i] = i;
        set_bounds(tree, 0, i, boxtree_bounds(tree, box_of(items, i)));
    }
    fill_levels(tree);
    return true;
}

void boxtree_free(boxtree_t *tree) {
    pool_release(&tree->pool);
}

bool boxtree_next(boxtree_search_t *search, uint32_t *place) {
    const boxtree_t *tree = search->tree;
    uint32_t level = search->level, node = search->node;
    for (;;) {
        for (; !search->waiting[level]; node /= BOXTREE_FANOUT)
            if (++level == tree->levels) return false;
        uint32_t child = node * BOXTREE_FANOUT + (uint32_t)__builtin_ctz(search->waiting[level]);
        search->waiting[level] &= search->waiting[level] - 1;
        if (level == search->lowest) {
            *place = child;
            search->level = level;
            search->node = node;
            return true;
        }
        node = child;
        level--;
        search->waiting[level] = boxtree_node_meeting(tree->nodes[level] + node, search->bounds);
    }
}

static box_t box_at(const void *boxes, uint32_t item) {
    return ((const box_t *)boxes)[item];
}

bool boxtree_build_of_near_boxes(boxtree_t *tree, uint32_t count, const box_t *boxes) {
    return boxtree_build_in_order(tree, count, box_at, boxes);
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
