#include "derived/crowds.h"

#include <math.h>

#include "derived/cells.h"

/* With the smallest label's size as its step, the grid has a node in every label. */
static vertex_t grid_step(const problem_t *problem, const candidates_t *candidates) {
    vertex_t step = {INFINITY, INFINITY};
    for (point_t p = 0; p < problem->graph.points; p++) {
        for (mask_t left = problem->usable[p]; left; left &= left - 1) {
            box_t box = candidates_padded(candidates, p, mask_first(left));
            step = (vertex_t){fmin(step.x, box.x1 - box.x0), fmin(step.y, box.y1 - box.y0)};
        }
    }
    return step;
}

/* The node from `low` up to, not including, `high` that is nearest to `wanted`; NaN if rounding left none.
 * Two such spans that share a node overlap. */
static double node_within(double low, double high, double wanted, double step) {
    double node = fmax(ceil(low / step), fmin(round(wanted / step), ceil(high / step) - 1));
    return low <= node * step && node * step < high ? node : NAN;
}

/* A turned label does not fill its hull, and so is sure to cover no node. */
static box_t solid_box(const candidates_t *candidates, point_t point, position_t position) {
    bool turned = candidates->shapes && candidates_shape(candidates, point, position).ribbon;
    return turned ? BOX_EMPTY : candidates_padded(candidates, point, position);
}

/* Per node, the greatest value of a label that covers it. */
typedef struct {
    row_index_t index;
    int64_t *value;
    uint32_t count;
} nodes_t;

/* Returns what the label adds to the bound. Its node is the one nearest to its point, where most others have
 * theirs too. */
static int64_t cover_node(nodes_t *nodes, box_t box, box_t hull, vertex_t step, int64_t value) {
    double column = node_within(box.x0, box.x1, (hull.x0 + hull.x1) / 2, step.x);
    double row = node_within(box.y0, box.y1, (hull.y0 + hull.y1) / 2, step.y);
    if (isnan(column + row)) return value;
    uint32_t *slot = row_index_slot(&nodes->index, grid_key(column, row));
    if (!*slot) *slot = ++nodes->count;
    int64_t *most = nodes->value + *slot - 1, rise = value > *most ? value - *most : 0;
    *most += rise;
    return rise;
}

bool crowds_grid_bound(const problem_t *problem, const candidates_t *candidates, int64_t *bound) {
    uint32_t labels = 0;
    for (point_t p = 0; p < problem->graph.points; p++) labels += mask_count(problem->usable[p]);
    nodes_t nodes = {0};
    if (row_index_open(&nodes.index, labels)) nodes.value = POOL_ARRAY(&nodes.index.pool, int64_t, labels);
    vertex_t step = grid_step(problem, candidates);
    int64_t ideal = problem_ideal(problem).value, sum = 0;
    for (point_t p = 0; nodes.value && p < problem->graph.points && sum < ideal; p++) {
        box_t hull = candidates_hull(candidates, p, problem->usable[p]);
        for (mask_t left = problem->usable[p]; left; left &= left - 1)
            sum += cover_node(&nodes, solid_box(candidates, p, mask_first(left)), hull, step,
                              problem_value(problem, p, mask_first(left)));
    }
    *bound = sum < ideal ? sum : ideal;
    bool ok = nodes.value != NULL;
    pool_release(&nodes.index.pool);
    return ok;
}

/* Moves each point's usable positions to one of the two parts. */
static bool divide(const problem_t *thinned, const problem_t *whole, const candidates_t *candidates,
                   mask_t *calm, mask_t *crowded) {
    uint32_t points = whole->graph.points;
    cells_t cells = cells_for(candidates, whole->usable);
    row_index_t lost; /* has 1 for each cell that lost a point */
    bool ok = row_index_open(&lost, points);
    for (point_t p = 0; ok && p < points; p++)
        if (whole->usable[p] && !thinned->usable[p]) *row_index_slot(&lost, cell_of(&cells, p)) = 1;
    for (point_t p = 0; ok && p < points; p++)
        if (whole->usable[p])
            (*row_index_slot(&lost, cell_of(&cells, p)) ? crowded : calm)[p] = whole->usable[p];
    pool_release(&lost.pool);
    return ok;
}

bool crowds_set_apart(problem_t *calm, const problem_t *thinned, const problem_t *whole,
                      const candidates_t *candidates, int64_t *crowded_bound) {
    *calm = problem_borrow(thinned);
    problem_t crowded = problem_borrow(whole);
    mask_t *of_calm = POOL_ARRAY(&calm->pool, mask_t, whole->graph.points);
    mask_t *of_crowded = POOL_ARRAY(&crowded.pool, mask_t, whole->graph.points);
    calm->usable = of_calm;
    crowded.usable = of_crowded;
    bool ok = of_calm && of_crowded && divide(thinned, whole, candidates, of_calm, of_crowded);
    if (ok) ok = crowds_grid_bound(&crowded, candidates, crowded_bound);
    problem_free(&crowded);
    return ok;
}
