#include "model/weights.h"

#include <math.h>

#define EXACT 5e-16        /* what reading a number and scaling it may lose, as a share of it */
#define ALWAYS_EXACT 1e9   /* whole weights up to this are never rounded */
#define MOST_IN_ALL 1e15   /* for the sum of all weights: a double holds it, and requirements have room */
#define MOST_IN_PAIRS 1e12 /* likewise under `overlaps`, where a weight counts for each overlap */

static bool is_whole(double scaled, double tolerance) {
    return fabs(scaled - round(scaled)) <= tolerance * scaled;
}

double weights_heaviest(const double *weights, size_t count) {
    double heaviest = 0;
    for (size_t i = 0; i < count; i++) heaviest = fmax(heaviest, weights[i]);
    return heaviest;
}

static double scale_beside(double heaviest, const double *weights, size_t count, double most,
                           double tolerance) {
    double scale = 1;
    while (heaviest * scale > most) scale /= 10;
    for (size_t i = 0; i < count; i++)
        while (!is_whole(weights[i] * scale, tolerance) && heaviest * scale * 10 <= most && scale < 1e300)
            scale *= 10;
    return scale;
}

double weights_scale(const double *weights, size_t count, double most, double tolerance) {
    return scale_beside(weights_heaviest(weights, count), weights, count, most, tolerance);
}

bool weights_need_rounding(const double *weights, size_t count, double scale) {
    for (size_t i = 0; i < count; i++)
        if (!is_whole(weights[i] * scale, EXACT)) return true;
    return false;
}

int64_t weight_round(double scaled) {
    return (int64_t)fmax(round(scaled), scaled > 0);
}

/* How often a point's weight can count in the value: under `overlaps`, for its position and each overlap. */
static double most_uses(const problem_t *problem, point_t p) {
    if (problem->objective != OBJECTIVE_OVERLAPS) return 1;
    return 2.0 * COST_UNIT * (graph_degree(&problem->graph, p) + 1);
}

/* Rounds one point's weights into `values`, and returns the most that this takes from a choice's value. */
static double round_point(const problem_t *problem, point_t p, const double *weights, uint32_t count,
                          int64_t *values, bool *rounded) {
    double sign = problem->objective == OBJECTIVE_OVERLAPS ? -1 : 1, lost = 0;
    for (uint32_t i = 0; i < count; i++) {
        double scaled = weights[i] * problem->weight_scale;
        values[i] = weight_round(scaled);
        if (is_whole(scaled, EXACT)) continue;
        *rounded = true;
        lost = fmax(lost, sign * (scaled - (double)values[i]));
    }
    return lost * most_uses(problem, p);
}

double weights_scale_for(objective_t objective, uint64_t points, double heaviest, const double *weights,
                         size_t count) {
    double in_all = objective == OBJECTIVE_OVERLAPS ? MOST_IN_PAIRS : MOST_IN_ALL;
    return scale_beside(heaviest, weights, count, fmax(ALWAYS_EXACT, in_all / (double)(points + 1)), EXACT);
}

bool problem_add_weights(problem_t *problem, const double *weights, bool per_candidate, bool *rounded,
                         fault_t *fault) {
    const graph_t *graph = &problem->graph;
    size_t count = per_candidate ? graph_candidates(graph) : graph->points;
    problem->weight_scale = weights_scale_for(problem->objective, graph->points,
                                              weights_heaviest(weights, count), weights, count);
    return problem_add_scaled_weights(problem, weights, per_candidate, rounded, fault);
}

bool problem_add_scaled_weights(problem_t *problem, const double *weights, bool per_candidate, bool *rounded,
                                fault_t *fault) {
    const graph_t *graph = &problem->graph;
    size_t count = per_candidate ? graph_candidates(graph) : graph->points;
    int64_t *values = POOL_ROOM(&problem->pool, int64_t, count);
    int64_t *weight = per_candidate ? POOL_ARRAY(&problem->pool, int64_t, graph->points) : values;
    if (problem->pool.failed) return false;
    double worst = 0;
    *rounded = false;
    for (point_t p = 0; p < graph->points; p++) {
        size_t first = per_candidate ? graph->first_candidate[p] : p;
        uint32_t own = per_candidate ? graph_positions(graph, p) : 1;
        problem->rounding += round_point(problem, p, weights + first, own, values + first, rounded);
        for (size_t c = first; c < first + own; c++)
            weight[p] = values[c] > weight[p] ? values[c] : weight[p];
        worst += (double)weight[p] * most_uses(problem, p);
    }
    problem->weight = weight;
    problem->value = per_candidate ? values : NULL;
    return worst < 0x1p61 || FAIL(fault, PLACARD_BAD_INPUT,
                                  "the weights are too large to count overlaps exactly; scale them down");
}
