#include "verify/grid.h"

#include <math.h>

enum {
    MOST_SPAN = 8,         /* cells along one side of a box */
    COARSER = 8,           /* each tier's cells than those of the one before */
    FEWEST_BUCKETS = 1024, /* so that the cells of one box never share a bucket */
    SAMPLE = 4096,         /* boxes that decide the size of a cell */
    FULL_BUCKET = 64,      /* items */
    NO_TIER = 0xff
};
#define CELL_SIZE 3.0   /* in mean sides of a box */
#define FAR_CELL 0x1p52 /* all beyond it count as this one */

typedef struct {
    int64_t x0, y0, x1, y1;
} cell_range_t;

/* Counted towards the origin, so that the cells on its axes are twice as wide as the others. */
static inline int64_t cell_at(double distance, double cells_per_unit) {
    double cell = distance * cells_per_unit;
    return (int64_t)(cell > FAR_CELL ? FAR_CELL : cell > -FAR_CELL ? cell : -FAR_CELL);
}

static inline cell_range_t cells_under(const grid_t *grid, const grid_tier_t *tier, box_t box) {
    return (cell_range_t){.x0 = cell_at(box.x0 - grid->origin.x, tier->cells_per_unit.x),
                          .y0 = cell_at(box.y0 - grid->origin.y, tier->cells_per_unit.y),
                          .x1 = cell_at(box.x1 - grid->origin.x, tier->cells_per_unit.x),
                          .y1 = cell_at(box.y1 - grid->origin.y, tier->cells_per_unit.y)};
}

/* Neighbours in a row get neighbouring buckets, which the cache likes. */
static inline size_t bucket_of(const grid_tier_t *tier, int64_t x, int64_t y) {
    return (size_t)(((uint64_t)y * tier->stride + (uint64_t)x) & tier->mask);
}

bool grid_open(grid_t *grid, uint32_t count) {
    *grid = (grid_t){.count = count};
    grid->box = POOL_ROOM(&grid->pool, box_t, count);
    grid->tier_of = POOL_ROOM(&grid->pool, uint8_t, count);
    grid->touches = POOL_ARRAY(&grid->pool, uint8_t, count);
    return !grid->pool.failed;
}

void grid_free(grid_t *grid) {
    pool_release(&grid->pool);
}

/* By the harmonic mean, which a few huge boxes do not sway. The last tier has one cell, and so takes any box.
 */
static void size_cells(grid_t *grid) {
    vertex_t sum = {0, 0};
    double taken = 0;
    for (uint32_t item = 0; item < grid->count; item++) {
        box_t box = grid->box[item];
        if (!(box.x0 < box.x1 && box.y0 < box.y1)) continue;
        grid->origin = (vertex_t){box.x0, box.y0};
        sum.x += 1 / (box.x1 - box.x0);
        sum.y += 1 / (box.y1 - box.y0);
        taken++;
        item += grid->count / SAMPLE;
    }
    double size = CELL_SIZE;
    for (int t = 0; taken > 0 && t + 1 < GRID_TIERS; t++) {
        grid->tier[t].cells_per_unit = (vertex_t){sum.x / taken / size, sum.y / taken / size};
        size *= COARSER;
    }
}

static uint8_t choose_tier(const grid_t *grid, box_t box) {
    if (box_is_empty(box)) return NO_TIER;
    for (uint8_t t = 0; t + 1 < GRID_TIERS; t++) {
        vertex_t cells = grid->tier[t].cells_per_unit;
        if ((box.x1 - box.x0) * cells.x < MOST_SPAN - 1 && (box.y1 - box.y0) * cells.y < MOST_SPAN - 1)
            return t;
    }
    return GRID_TIERS - 1;
}

/* Raises the `end` of each bucket of the tier's boxes. Once there are `items`, it also lists them. */
static void enter_boxes(const grid_t *grid, uint8_t number) {
    const grid_tier_t *tier = grid->tier + number;
    for (uint32_t item = 0; item < grid->count; item++) {
        if (grid->tier_of[item] != number) continue;
        cell_range_t cells = cells_under(grid, tier, grid->box[item]);
        for (int64_t y = cells.y0; y <= cells.y1; y++) {
            for (int64_t x = cells.x0; x <= cells.x1; x++) {
                size_t place = tier->end[bucket_of(tier, x, y)]++;
                if (tier->items) tier->items[place] = item;
            }
        }
    }
}

static bool fill_tier(grid_t *grid, uint8_t number) {
    grid_tier_t *tier = grid->tier + number;
    size_t buckets = FEWEST_BUCKETS, entries = 0;
    while (buckets < tier->count / 2) buckets *= 2;
    tier->mask = buckets - 1;
    tier->stride = (uint64_t)sqrt((double)buckets) | 1;
    tier->end = POOL_ARRAY(&grid->pool, size_t, buckets);
    if (!tier->end) return false;
    enter_boxes(grid, number);
    for (size_t bucket = 0; bucket < buckets; bucket++) {
        size_t own = tier->end[bucket];
        tier->end[bucket] = entries;
        entries += own;
    }
    tier->items = POOL_ROOM(&grid->pool, uint32_t, entries);
    if (tier->items) enter_boxes(grid, number);
    return tier->items != NULL;
}

bool grid_build(grid_t *grid) {
    size_cells(grid);
    for (uint32_t item = 0; item < grid->count; item++) {
        uint8_t number = choose_tier(grid, grid->box[item]);
        grid->tier_of[item] = number;
        if (number != NO_TIER) grid->tier[number].count++;
    }
    for (uint8_t number = 0; number < GRID_TIERS; number++)
        if (grid->tier[number].count && !fill_tier(grid, number)) return false;
    return true;
}

static inline bool boxes_touch(box_t a, box_t b) {
    return (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1);
}

/* Two boxes may share several cells. They meet in the one that has the lower left corner of what they share.
 */
static inline bool meet_in_cell(const grid_t *grid, const grid_tier_t *tier, box_t other, cell_range_t own,
                                int64_t x, int64_t y) {
    cell_range_t theirs = cells_under(grid, tier, other);
    return x == (own.x0 > theirs.x0 ? own.x0 : theirs.x0) && y == (own.y0 > theirs.y0 ? own.y0 : theirs.y0);
}

static void search_all(const grid_t *grid, uint8_t number, box_t box, grid_visit_fn *visit, void *user) {
    for (uint32_t item = 0; item < grid->count; item++)
        if (grid->tier_of[item] == number && boxes_touch(box, grid->box[item])) visit(user, item);
}

static void search_tier(const grid_t *grid, uint8_t number, box_t box, grid_visit_fn *visit, void *user) {
    const grid_tier_t *tier = grid->tier + number;
    cell_range_t cells = cells_under(grid, tier, box);
    if ((double)(cells.x1 - cells.x0 + 1) * (double)(cells.y1 - cells.y0 + 1) > grid->count) {
        search_all(grid, number, box, visit, user);
        return;
    }
    for (int64_t y = cells.y0; y <= cells.y1; y++) {
        for (int64_t x = cells.x0; x <= cells.x1; x++) {
            size_t bucket = bucket_of(tier, x, y);
            for (size_t place = bucket ? tier->end[bucket - 1] : 0; place < tier->end[bucket]; place++) {
                uint32_t item = tier->items[place];
                if (boxes_touch(box, grid->box[item]) &&
                    meet_in_cell(grid, tier, grid->box[item], cells, x, y))
                    visit(user, item);
            }
        }
    }
}

void grid_search(const grid_t *grid, box_t box, grid_visit_fn *visit, void *user) {
    for (uint8_t number = 0; number < GRID_TIERS; number++)
        if (grid->tier[number].count) search_tier(grid, number, box, visit, user);
}

static void mark(void *grid, uint32_t item) {
    __atomic_store_n(((const grid_t *)grid)->touches + item, 1, __ATOMIC_RELAXED);
}

/* All in a full bucket are marked, since their own searches then cost no more than comparing them here. */
static void mark_in_bucket(grid_t *grid, const uint32_t *items, size_t count) {
    box_t boxes[FULL_BUCKET];
    for (size_t i = 0; count > FULL_BUCKET && i < count; i++) mark(grid, items[i]);
    for (size_t i = 0; count <= FULL_BUCKET && i < count; i++) {
        boxes[i] = grid->box[items[i]];
        for (size_t j = 0; j < i; j++) {
            if (!boxes_touch(boxes[i], boxes[j])) continue;
            mark(grid, items[i]);
            mark(grid, items[j]);
        }
    }
}

void grid_mark_touching(grid_t *grid, int threads) {
    const grid_tier_t *finest = grid->tier;
    size_t buckets = finest->count ? (size_t)finest->mask + 1 : 0;
#pragma omp parallel num_threads(threads) if (threads > 1)
    {
#pragma omp for schedule(static) nowait
        for (size_t bucket = 0; bucket < buckets; bucket++) {
            size_t first = bucket ? finest->end[bucket - 1] : 0;
            mark_in_bucket(grid, finest->items + first, finest->end[bucket] - first);
        }
        /* A box of a coarser tier finds itself too. */
#pragma omp for schedule(static)
        for (uint32_t item = 0; item < grid->count; item++)
            if (grid->tier_of[item] != 0 && grid->tier_of[item] != NO_TIER)
                grid_search(grid, grid->box[item], mark, grid);
    }
}
