#include "model/problem.h"

#include <assert.h>
#include <math.h>

#include "base/rng.h"

problem_t problem_borrow(const problem_t *problem) {
    problem_t borrowed = *problem;
    borrowed.pool = borrowed.graph.pool = (pool_t){0};
    return borrowed;
}

void problem_free(problem_t *problem) {
    graph_free(&problem->graph);
    pool_release(&problem->pool);
    *problem = (problem_t){0};
}

bool problem_allow_all(problem_t *problem) {
    const graph_t *graph = &problem->graph;
    mask_t *usable = POOL_ROOM(&problem->pool, mask_t, graph->points);
    if (!usable) return false;
    for (point_t p = 0; p < graph->points; p++) usable[p] = mask_below(graph_positions(graph, p));
    problem->usable = usable;
    return true;
}

bool problem_add_preferences(problem_t *problem) {
    static const uint8_t four[] = {0, 40, 60, 90};
    const graph_t *graph = &problem->graph;
    uint8_t *cost = POOL_ROOM(&problem->pool, uint8_t, graph_candidates(graph));
    if (!cost) return false;
    for (point_t p = 0; p < graph->points; p++) {
        uint32_t count = graph_positions(graph, p);
        for (uint32_t i = 0; i < count; i++)
            cost[graph->first_candidate[p] + i] = (uint8_t)(count <= 4 ? four[i] : 90 * i / (count - 1));
    }
    problem->cost = cost;
    return true;
}

const char *objective_name(objective_t objective) {
    static const char *const names[] = {"free", "select", "overlaps"};
    return names[objective];
}

tally_t problem_recount(const problem_t *problem, const position_t *choice, int threads) {
    assert(!problem->graph.unlisted);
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

tally_t problem_count_selection(const problem_t *problem, const position_t *choice) {
    tally_t tally = {0};
    for (point_t p = 0; p < problem->graph.points; p++) {
        tally.score = score_add(tally.score, problem_label_score(problem, p, choice[p], 0));
        tally.placed += choice[p] != HIDDEN;
    }
    tally.free = tally.placed;
    return tally;
}

uint32_t problem_unmet(const problem_t *problem, const position_t *choice) {
    uint32_t unmet = 0;
    for (point_t p = 0; problem->required && p < problem->graph.points; p++)
        unmet += problem->required[p] && (choice ? choice[p] == HIDDEN : !problem->usable[p]);
    return unmet;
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
    return (int64_t)fmax(-0x1p62, fmin(ceil(value - 1e-15 * fabs(value)), 0x1p62));
}

score_t problem_ideal_of(const problem_t *problem, point_t point) {
    bool may_hide = problem->objective == OBJECTIVE_SELECT || !problem->usable[point];
    score_t best = {may_hide ? 0 : INT64_MIN, 0};
    for (mask_t left = problem->usable[point]; left; left &= left - 1) {
        score_t score = problem_label_score(problem, point, mask_first(left), 0);
        if (score_better(score, best)) best = score;
    }
    return best;
}

score_t problem_ideal(const problem_t *problem) {
    score_t ideal = {0, 0};
    for (point_t p = 0; p < problem->graph.points; p++)
        ideal = score_add(ideal, problem_ideal_of(problem, p));
    return ideal;
}

double problem_harmonic_weight(const problem_t *problem) {
    if (!problem->weight || !problem->graph.points) return 1;
    double reciprocals = 0;
    for (point_t p = 0; p < problem->graph.points; p++)
        reciprocals += 1 / (double)(problem->weight[p] + !problem->weight[p]);
    return problem->graph.points / reciprocals;
}

uint64_t problem_scoring_seed(const problem_t *problem) {
    return rng_mix(2 * (uint64_t)problem->objective + (problem->cost != NULL));
}

uint64_t problem_scoring_fingerprint(const problem_t *problem, const point_t *order) {
    uint64_t hash = problem_scoring_seed(problem);
    for (uint32_t i = 0; i < problem->graph.points; i++) {
        point_t p = order ? order[i] : i;
        hash = rng_mix(hash + problem->usable[p]) + (uint64_t)problem_weight(problem, p);
        for (position_t j = 0; problem->value && j < graph_positions(&problem->graph, p); j++)
            hash = rng_mix(hash) + (uint64_t)problem_value(problem, p, j);
        if (problem->objective == OBJECTIVE_SELECT && (problem->rank || problem->required))
            hash = rng_mix(hash) + problem_precedence(problem, p);
    }
    return hash;
}
