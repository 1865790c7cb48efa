#include "model/problem.h"

#include <math.h>

#include "base/rng.h"

bool problem_open(problem_t *problem, size_t points, const uint32_t *counts, uint32_t uniform,
                  fault_t *fault) {
    *problem = (problem_t){.weight_scale = 1};
    if (!graph_open(&problem->graph, points, counts, uniform, fault)) return false;
    problem->usable = POOL_ARRAY(&problem->pool, mask_t, points);
    if (!problem->usable) return false;
    for (point_t p = 0; p < points; p++) problem->usable[p] = mask_below(graph_positions(&problem->graph, p));
    return true;
}

void problem_free(problem_t *problem) {
    graph_free(&problem->graph);
    pool_release(&problem->pool);
    *problem = (problem_t){0};
}

/* The least power of ten that makes every weight whole, or else the greatest that fits. */
static double choose_weight_scale(const double *weights, uint32_t points, double heaviest) {
    double scale = 1;
    while (heaviest * scale > MAX_WEIGHT) scale /= 10;
    for (point_t p = 0; p < points; p++)
        while (fabs(weights[p] * scale - round(weights[p] * scale)) > 1e-12 * weights[p] * scale &&
               heaviest * scale * 10 <= MAX_WEIGHT && scale < 1e300)
            scale *= 10;
    return scale;
}

bool problem_set_weights(problem_t *problem, const double *weights, fault_t *fault) {
    uint32_t points = problem->graph.points;
    if (!weights) {
        problem->weight = NULL;
        problem->weight_scale = 1;
        return true;
    }
    double heaviest = 0;
    for (point_t p = 0; p < points; p++) {
        if (!isfinite(weights[p]) || weights[p] < 0)
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "point %u has weight %g; weights are finite and not negative", p + 1, weights[p]);
        heaviest = fmax(heaviest, weights[p]);
    }
    if (!problem->weight) problem->weight = POOL_ARRAY(&problem->pool, uint32_t, points);
    if (!problem->weight) return false;
    problem->weight_scale = choose_weight_scale(weights, points, heaviest);
    for (point_t p = 0; p < points; p++)
        problem->weight[p] = (uint32_t)fmax(round(weights[p] * problem->weight_scale), weights[p] > 0);
    return true;
}

bool problem_set_preferences(problem_t *problem, bool wanted) {
    static const uint8_t four[] = {0, 40, 60, 90};
    const graph_t *graph = &problem->graph;
    if (!wanted) problem->cost = NULL;
    if (!wanted || problem->cost) return true;
    problem->cost = POOL_ARRAY(&problem->pool, uint8_t, graph_candidates(graph));
    if (!problem->cost) return false;
    for (point_t p = 0; p < graph->points; p++) {
        uint32_t count = graph_positions(graph, p);
        for (uint32_t i = 0; i < count; i++)
            problem->cost[graph->first_candidate[p] + i] =
                (uint8_t)(count <= 4 ? four[i] : 90 * i / (count - 1));
    }
    return true;
}

bool problem_check_range(const problem_t *problem, fault_t *fault) {
    if (problem->objective != OBJECTIVE_OVERLAPS || !problem->weight) return true;
    double worst = 0;
    for (point_t p = 0; p < problem->graph.points; p++)
        worst += 2.0 * COST_UNIT * problem->weight[p] * (graph_degree(&problem->graph, p) + 1);
    return worst < 0x1p61 || FAIL(fault, PLACARD_BAD_INPUT,
                                  "the weights are too large to count overlaps exactly; scale them down");
}

const char *objective_name(objective_t objective) {
    static const char *const names[] = {"free", "select", "overlaps"};
    return names[objective];
}

tally_t problem_recount(const problem_t *problem, const position_t *choice, int threads) {
    int64_t value = 0, cost = 0;
    uint32_t placed = 0, clear = 0;
    uint64_t ends = 0;
#pragma omp parallel for num_threads(threads) if (threads > 1) schedule(static)                             \
    reduction(+ : value, cost, placed, clear, ends)
    for (point_t p = 0; p < problem->graph.points; p++) {
        if (choice[p] == HIDDEN) continue;
        uint32_t hits = problem_hits(problem, choice, p, choice[p]);
        score_t score = problem_label_score(problem, p, choice[p], hits);
        value += score.value;
        cost += score.cost;
        placed++;
        clear += hits == 0;
        ends += hits;
    }
    return (tally_t){{value, cost}, placed, clear, ends / 2};
}

static bool obeys_rule(const problem_t *problem, const position_t *choice, point_t point) {
    bool select = problem->objective == OBJECTIVE_SELECT;
    if (choice[point] == HIDDEN) return select || !problem->usable[point];
    return mask_has(problem->usable[point], choice[point]) &&
           (!select || problem_hits(problem, choice, point, choice[point]) == 0);
}

point_t problem_find_breach(const problem_t *problem, const position_t *choice) {
    for (point_t p = 0; p < problem->graph.points; p++)
        if (!obeys_rule(problem, choice, p)) return p;
    return NO_POINT;
}

position_t problem_least_hit(const problem_t *problem, const position_t *choice, point_t point) {
    uint32_t fewest = problem->objective == OBJECTIVE_SELECT ? 1 : UINT32_MAX;
    position_t best = HIDDEN;
    for (mask_t left = problem->usable[point]; left && fewest; left &= left - 1) {
        uint32_t hits = problem_hits(problem, choice, point, mask_first(left));
        if (hits >= fewest) continue;
        fewest = hits;
        best = mask_first(left);
    }
    return best;
}

void problem_repair(const problem_t *problem, position_t *choice) {
    for (point_t p = problem->graph.points; p-- > 0;)
        if (!obeys_rule(problem, choice, p)) choice[p] = problem_least_hit(problem, choice, p);
}

/* Score values to one user value. An overlapping pair loses COST_UNIT on each side. */
static double values_per_unit(const problem_t *problem) {
    if (problem->objective != OBJECTIVE_OVERLAPS) return problem->weight_scale;
    return -problem->weight_scale * (problem->cost ? COST_UNIT : 2 * COST_UNIT);
}

double problem_user_value(const problem_t *problem, int64_t value) {
    return value ? (double)value / values_per_unit(problem) : 0;
}

int64_t problem_target_value(const problem_t *problem, double wanted) {
    double value = wanted * values_per_unit(problem);
    return (int64_t)fmax(-0x1p62, fmin(ceil(value - 1e-13 * fabs(value)), 0x1p62));
}

score_t problem_ideal(const problem_t *problem) {
    score_t ideal = {0, 0};
    for (point_t p = 0; p < problem->graph.points; p++) {
        bool may_hide = problem->objective == OBJECTIVE_SELECT || !problem->usable[p];
        score_t best = {may_hide ? 0 : INT64_MIN, 0};
        for (mask_t left = problem->usable[p]; left; left &= left - 1) {
            score_t score = problem_label_score(problem, p, mask_first(left), 0);
            if (score_better(score, best)) best = score;
        }
        ideal = score_add(ideal, best);
    }
    return ideal;
}

uint64_t problem_scoring_fingerprint(const problem_t *problem, const point_t *order) {
    uint64_t hash = rng_mix(2 * (uint64_t)problem->objective + (problem->cost != NULL));
    for (uint32_t i = 0; i < problem->graph.points; i++) {
        point_t p = order ? order[i] : i;
        hash = rng_mix(hash + problem->usable[p]) + (uint64_t)problem_weight(problem, p);
    }
    return hash;
}
