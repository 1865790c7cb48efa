#include "derived/cells.h"

#include <stdlib.h>

#include "base/rng.h"

typedef struct {
    uint64_t cell;
    int64_t weight;
    uint32_t precedence;
    float area;
    point_t point;
} cell_entry_t;

cells_t cells_for(const candidates_t *candidates, const mask_t *usable) {
    double width = 0, height = 0, count = 0;
    for (point_t p = 0; p < candidates->points; p++) {
        if (!usable[p]) continue;
        box_t box = candidates_padded(candidates, p, 0);
        width += box.x1 - box.x0;
        height += box.y1 - box.y0;
        count++;
    }
    return (cells_t){candidates, {width / count, height / count}};
}

uint64_t grid_key(double column, double row) {
    double numbers[] = {column + 0.0, row + 0.0}; /* no negative zero */
    uint64_t bits[2];
    memcpy(bits, numbers, sizeof bits);
    return rng_mix(rng_mix(bits[0]) + bits[1]);
}

uint64_t cell_of(const cells_t *cells, point_t point) {
    box_t box = candidates_padded(cells->candidates, point, 0);
    return grid_key(floor(box.x0 / cells->label.x), floor(2 * box.y0 / cells->label.y));
}

static cell_entry_t entry_of(const cells_t *cells, const problem_t *problem, point_t p) {
    box_t box = candidates_padded(cells->candidates, p, 0);
    double area = (box.x1 - box.x0) * (box.y1 - box.y0) / (cells->label.x * cells->label.y);
    return (cell_entry_t){cell_of(cells, p), problem_weight(problem, p), problem_precedence(problem, p),
                          (float)area, p};
}

static int compare_entries(const void *left, const void *right) {
    const cell_entry_t *a = left, *b = right;
    if (a->cell != b->cell) return a->cell < b->cell ? -1 : 1;
    if (a->precedence != b->precedence) return a->precedence > b->precedence ? -1 : 1;
    if (a->weight != b->weight) return a->weight > b->weight ? -1 : 1;
    if (a->area != b->area) return a->area < b->area ? -1 : 1;
    return (a->point > b->point) - (a->point < b->point);
}

static uint32_t affordable_depth(const cell_entry_t *entries, uint32_t count, uint32_t kept,
                                 double most_pairs) {
    double at_depth[MOST_IN_CELL] = {0}, pairs = 0;
    for (uint32_t i = 0, depth = 0; i < count; i++) {
        depth = i && entries[i].cell == entries[i - 1].cell ? depth + 1 : 0;
        if (depth < MOST_IN_CELL) at_depth[depth]++;
    }
    for (uint32_t depth = 1; depth < kept; depth++) {
        pairs += depth * at_depth[depth];
        if (pairs > most_pairs && depth > 1) return depth;
    }
    return kept;
}

bool cells_keep_best(const cells_t *cells, const problem_t *problem, mask_t *usable, uint32_t kept,
                     double most_pairs) {
    uint32_t points = problem->graph.points, count = 0;
    cell_entry_t *entries = malloc(((size_t)points + 1) * sizeof *entries);
    if (!entries) return false;
    for (point_t p = 0; p < points; p++)
        if (usable[p]) entries[count++] = entry_of(cells, problem, p);
    qsort(entries, count, sizeof *entries, compare_entries);
    kept = affordable_depth(entries, count, kept, most_pairs);
    for (uint32_t i = kept; i < count; i++)
        if (entries[i].cell == entries[i - kept].cell) usable[entries[i].point] = 0;
    free(entries);
    return true;
}
