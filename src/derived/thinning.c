#include "derived/thinning.h"

#include <math.h>
#include <stdlib.h>

#include "base/rng.h"
#include "candidates/label_index.h"

/* A cell is a label's width by half its height, so a point conflicts with those in some 32 cells. */
enum { KEPT_IN_CELL = 8, ADMITTED_IN_CELL = 2, FEW_PAIRS = 100000 };

typedef struct {
    uint64_t cell;
    uint32_t rank, weight;
    float area;
    point_t point;
} entry_t;

static vertex_t mean_label(const scene_t *map, const mask_t *usable) {
    double width = 0, height = 0, count = 0;
    for (point_t p = 0; p < map->points; p++) {
        if (!usable[p]) continue;
        box_t box = candidates_padded(&map->candidates, p, 0);
        width += box.x1 - box.x0;
        height += box.y1 - box.y0;
        count++;
    }
    return (vertex_t){width / count, height / count};
}

static uint64_t node_key(double column, double row) {
    double numbers[] = {column + 0.0, row + 0.0}; /* no negative zero */
    uint64_t bits[2];
    memcpy(bits, numbers, sizeof bits);
    return rng_mix(rng_mix(bits[0]) + bits[1]);
}

static entry_t entry_of(const linking_t *linking, vertex_t label, point_t p) {
    box_t box = candidates_padded(&linking->map->candidates, p, 0);
    return (entry_t){node_key(floor(box.x0 / label.x), floor(2 * box.y0 / label.y)),
                     map_rank(linking->map, p), (uint32_t)problem_weight(linking->problem, p),
                     (float)((box.x1 - box.x0) * (box.y1 - box.y0) / (label.x * label.y)), p};
}

/* Pairs of points that share a cell; each stands for some 64 links. */
static double affordable_pairs(uint32_t points) {
    return FEW_PAIRS + 0.5 * points;
}

/* Estimates the pairs that share a cell from a sample of points, in a table of counts. */
static bool test_crowding(const linking_t *linking, vertex_t label, bool *crowded) {
    uint32_t points = linking->map->points, step = points / 65536 + 1, slots = 1 << 20;
    while (slots > 64 && slots / 16 > points) slots /= 2;
    uint32_t *count = calloc(slots, sizeof *count);
    if (!count) return false;
    double pairs = 0, taken = 0;
    for (point_t p = 0; p < points; p += step) {
        if (!linking->problem->usable[p]) continue;
        pairs += count[entry_of(linking, label, p).cell % slots]++ -
                 taken++ / slots; /* less those that merely share a slot */
    }
    free(count);
    *crowded = (pairs - (step > 1 ? 300 : 0)) * step * step > affordable_pairs(points);
    return true;
}

static int compare_entries(const void *left, const void *right) {
    const entry_t *a = left, *b = right;
    if (a->cell != b->cell) return a->cell < b->cell ? -1 : 1;
    if (a->rank != b->rank) return a->rank > b->rank ? -1 : 1;
    if (a->weight != b->weight) return a->weight > b->weight ? -1 : 1;
    if (a->area != b->area) return a->area < b->area ? -1 : 1;
    return (a->point > b->point) - (a->point < b->point);
}

/* Of the points with usable positions, keeps the best `kept` in each cell, or as many as can be afforded. */
static bool thin(const linking_t *linking, vertex_t label, uint32_t kept) {
    mask_t *usable = linking->problem->usable;
    entry_t *entries = malloc(((size_t)linking->map->points + 1) * sizeof *entries);
    if (!entries) return false;
    uint32_t count = 0;
    for (point_t p = 0; p < linking->map->points; p++)
        if (usable[p]) entries[count++] = entry_of(linking, label, p);
    qsort(entries, count, sizeof *entries, compare_entries);
    double at_depth[KEPT_IN_CELL] = {0}, pairs = 0;
    for (uint32_t i = 0, depth = 0; i < count; i++) {
        depth = i && entries[i].cell == entries[i - 1].cell ? depth + 1 : 0;
        if (depth < KEPT_IN_CELL) at_depth[depth]++;
    }
    for (uint32_t depth = 1; depth < kept; depth++)
        if ((pairs += depth * at_depth[depth]) > affordable_pairs(linking->map->points) && depth > 1)
            kept = depth;
    for (uint32_t i = kept; i < count; i++)
        if (entries[i].cell == entries[i - kept].cell) usable[entries[i].point] = 0;
    free(entries);
    return true;
}

static bool relink(const linking_t *linking) {
    return candidates_link(linking->problem, &linking->map->candidates, linking->kernels, linking->threads,
                           linking->fault);
}

bool map_link(const linking_t *linking) {
    scene_t *map = linking->map;
    problem_t *problem = linking->problem;
    for (point_t p = 0; p < map->points; p++) problem->usable[p] = map_open_positions(map, problem, p);
    vertex_t label = mean_label(map, problem->usable);
    map->thinned = false;
    if (problem->objective == OBJECTIVE_SELECT && !test_crowding(linking, label, &map->thinned)) return false;
    return (!map->thinned || thin(linking, label, KEPT_IN_CELL)) && relink(linking);
}

static bool restore_shown(const linking_t *linking, const position_t *choice) {
    bool changed = false;
    for (point_t p = 0; p < linking->map->points; p++) {
        if (choice[p] == HIDDEN || linking->problem->usable[p]) continue;
        linking->problem->usable[p] = map_open_positions(linking->map, linking->problem, p);
        changed = true;
    }
    return changed;
}

bool map_admit_shown(const linking_t *linking, const position_t *choice) {
    return !linking->map->thinned || !restore_shown(linking, choice) || relink(linking);
}

static bool deserves_place(const label_index_t *shown, point_t p, mask_t positions) {
    for (; positions; positions &= positions - 1) {
        bool yields = true;
        point_t blocker = 0;
        for (blockers_t blockers = label_index_blockers(shown, p, mask_first(positions));
             yields && blockers_next(&blockers, &blocker);)
            yields = map_rank(shown->map, blocker) < map_rank(shown->map, p);
        if (yields) return true;
    }
    return false;
}

bool map_admit_deserving(const linking_t *linking, const position_t *choice, bool *admitted) {
    const scene_t *map = linking->map;
    problem_t *problem = linking->problem;
    label_index_t shown;
    bool ok = label_index_build(&shown, map, choice, linking->threads), any = false;
#pragma omp parallel for num_threads(linking->threads) schedule(dynamic, 256) reduction(|| : any)
    for (point_t p = 0; p < (ok ? map->points : 0); p++) {
        mask_t open = map_open_positions(map, problem, p);
        problem->usable[p] = choice[p] == HIDDEN && deserves_place(&shown, p, open) ? open : 0;
        any = any || problem->usable[p];
    }
    label_index_free(&shown);
    *admitted = any;
    if (!ok || !thin(linking, mean_label(map, problem->usable), ADMITTED_IN_CELL)) return false;
    restore_shown(linking, choice);
    return relink(linking);
}

bool map_grid_bound(const scene_t *map, const problem_t *problem, int64_t *bound) {
    vertex_t step = {INFINITY, INFINITY};
    for (point_t p = 0; p < map->points; p++) {
        for (mask_t left = map_open_positions(map, problem, p); left; left &= left - 1) {
            box_t box = candidates_padded(&map->candidates, p, mask_first(left));
            step = (vertex_t){fmin(step.x, 0.99 * (box.x1 - box.x0)), fmin(step.y, 0.99 * (box.y1 - box.y0))};
        }
    }
    row_index_t nodes; /* holds the greatest weight at each */
    bool ok = row_index_open(&nodes, graph_candidates(&problem->graph));
    int64_t total = *bound = 0;
    for (point_t p = 0; ok && p < map->points; p++) {
        uint32_t weight = (uint32_t)problem_weight(problem, p);
        total += map_open_positions(map, problem, p) ? weight : 0;
        for (mask_t left = map_open_positions(map, problem, p); left; left &= left - 1) {
            box_t box = candidates_padded(&map->candidates, p, mask_first(left));
            double column = round((box.x0 + box.x1) / 2 / step.x),
                   row = round((box.y0 + box.y1) / 2 / step.y);
            uint32_t none = 0,
                     *most = &none; /* should rounding put the node outside, the label counts by itself */
            if (box_overlap(box, (box_t){column * step.x, row * step.y, column * step.x, row * step.y}))
                most = row_index_slot(&nodes, node_key(column, row));
            *bound += weight > *most ? weight - *most : 0;
            *most = weight > *most ? weight : *most;
        }
    }
    pool_release(&nodes.pool);
    *bound = total < *bound ? total : *bound;
    return ok;
}
