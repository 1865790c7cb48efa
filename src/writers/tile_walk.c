#include "writers/tile_walk.h"

#include <stdlib.h>

#include "base/order.h"
#include "writers/layer_rows.h"

#define NO_MORE_COLUMNS INT32_MAX

static bool is_further_west(const void *scene, point_t first, point_t second) {
    return layer_longitude(scene, first) < layer_longitude(scene, second);
}

static bool sort_run(tile_run_t *run, const scene_t *scene) {
    point_t *spare = malloc((run->count / 2 + 1) * sizeof *spare);
    if (!spare) return false;
    order_numbers(run->points, run->count, spare, is_further_west, scene);
    free(spare);
    return true;
}

static bool take_room(tile_walk_t *walk, const placed_t *placed) {
    uint32_t counts[LAST_LEVEL + 1] = {0};
    for (point_t p = 0; p < placed->points; p++)
        if (placed_is_shown(placed, p)) counts[placed->traits[p].level]++;
    for (int level = 0; level <= LAST_LEVEL; level++)
        walk->runs[level].points = POOL_ROOM(&walk->pool, point_t, counts[level]);
    walk->rank = POOL_ROOM(&walk->pool, uint32_t, placed->points);
    return !walk->pool.failed;
}

static void fill_runs(tile_walk_t *walk, const placed_t *placed) {
    uint32_t next_rank[LAST_LEVEL + 1] = {0};
    for (uint32_t number = 0; number < placed->points; number++) {
        point_t point = scene_point_at(walk->scene, number);
        if (!placed_is_shown(placed, point)) continue;
        int level = placed->traits[point].level;
        tile_run_t *run = walk->runs + level;
        run->points[run->count++] = point;
        walk->rank[point] = next_rank[level];
        next_rank[level] += tile_needs_copy(layer_longitude(walk->scene, point), level) ? 2 : 1;
    }
}

bool tile_walk_open(tile_walk_t *walk, const scene_t *scene, const placed_t *placed, int threads) {
    *walk = (tile_walk_t){.scene = scene, .level = scene->page.zoom.first, .column = -1};
    if (!take_room(walk, placed)) return false;
    fill_runs(walk, placed);
    bool ok = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : ok)
    for (int level = LAST_LEVEL; level >= 0; level--) ok = sort_run(walk->runs + level, scene) && ok;
    return ok;
}

void tile_walk_close(tile_walk_t *walk) {
    free(walk->entries);
    pool_release(&walk->pool);
}

static tile_span_t columns_of(const tile_walk_t *walk, point_t point) {
    return tile_span(tile_easting(layer_longitude(walk->scene, point)), walk->level);
}

/* The next column that has a label. The first is always visited, since copies are in no run. */
static int32_t find_next_column(tile_walk_t *walk) {
    if (walk->column < 0) return 0;
    int32_t next = NO_MORE_COLUMNS;
    for (tile_run_t *run = walk->runs; run <= walk->runs + walk->level; run++) {
        while (run->passed < run->count && columns_of(walk, run->points[run->passed]).last <= walk->column)
            run->passed++;
        if (run->passed == run->count) continue;
        int32_t first = columns_of(walk, run->points[run->passed]).first;
        if (first < next) next = first;
    }
    return next > walk->column ? next : walk->column + 1;
}

static void add_entries(tile_walk_t *walk, point_t point, bool is_copy) {
    tile_span_t rows = tile_span(tile_southing(layer_place(walk->scene, point).y), walk->level);
    for (int32_t row = rows.first; row <= rows.last; row++) {
        if (!array_reserve(&walk->entries, &walk->entry_room, walk->entry_count + 1, sizeof *walk->entries)) {
            walk->failed = true;
            return;
        }
        walk->entries[walk->entry_count++] = (tile_entry_t){.row = (uint32_t)row,
                                                            .rank = walk->rank[point] + is_copy,
                                                            .number = scene_number(walk->scene, point),
                                                            .is_copy = is_copy};
    }
}

static void add_copies(tile_walk_t *walk, int first_level) {
    const tile_run_t *run = walk->runs + first_level;
    for (uint32_t i = run->count; i > 0; i--) {
        point_t point = run->points[i - 1];
        double longitude = layer_longitude(walk->scene, point);
        if (!tile_needs_copy(longitude, first_level)) return;
        if (tile_span(tile_easting(longitude - 360), walk->level).last >= 0) add_entries(walk, point, true);
    }
}

static int compare_entries(const void *first, const void *second) {
    const tile_entry_t *a = first, *b = second;
    if (a->row != b->row) return a->row < b->row ? -1 : 1;
    if (a->rank != b->rank) return a->rank < b->rank ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static void gather_column(tile_walk_t *walk) {
    walk->entry_count = walk->entries_given = 0;
    for (int level = 0; level <= walk->level; level++) {
        const tile_run_t *run = walk->runs + level;
        for (uint32_t i = run->passed; i < run->count; i++) {
            if (columns_of(walk, run->points[i]).first > walk->column) break;
            add_entries(walk, run->points[i], false);
        }
        if (walk->column == 0) add_copies(walk, level);
    }
    if (walk->entry_count) qsort(walk->entries, walk->entry_count, sizeof *walk->entries, compare_entries);
}

static void begin_next_level(tile_walk_t *walk) {
    walk->level++;
    walk->column = -1;
    for (int level = 0; level <= LAST_LEVEL; level++) walk->runs[level].passed = 0;
}

bool tile_walk_next(tile_walk_t *walk, tile_step_t *step) {
    while (walk->entries_given == walk->entry_count && !walk->failed) {
        if (walk->level > walk->scene->page.zoom.last) return false;
        walk->column = find_next_column(walk);
        if (walk->column == NO_MORE_COLUMNS)
            begin_next_level(walk);
        else
            gather_column(walk);
    }
    if (walk->failed) return false;
    size_t first = walk->entries_given, end = first + 1;
    uint32_t row = walk->entries[first].row;
    while (end < walk->entry_count && walk->entries[end].row == row) end++;
    walk->entries_given = end;
    *step = (tile_step_t){.address = {.level = walk->level, .column = (uint32_t)walk->column, .row = row},
                          .entries = walk->entries + first,
                          .count = end - first};
    return true;
}
