#include "derived/standin.h"

#include <math.h>

enum { WHOLE_LABEL = 10 * COST_UNIT };
enum { TIER_BITS = 4, ALL_TIER_BITS = 12 };
enum { HEAVIEST = 1 << 19 }; /* of the values that stand for priorities */

/* The derived problem's own weights, and values if it has any. */
typedef struct {
    int64_t *weight, *value;
} worths_t;

static bool open_worths(worths_t *worths, problem_t *derived, const problem_t *problem) {
    worths->weight = POOL_ROOM(&derived->pool, int64_t, problem->graph.points);
    worths->value =
        problem->value ? POOL_ROOM(&derived->pool, int64_t, graph_candidates(&problem->graph)) : NULL;
    derived->weight = worths->weight;
    derived->value = worths->value;
    return !derived->pool.failed;
}

bool standin_for_priorities(problem_t *derived, const problem_t *problem) {
    const graph_t *graph = &problem->graph;
    *derived = problem_borrow(problem);
    if (!problem->rank || problem->objective != OBJECTIVE_SELECT) return true;
    worths_t worths;
    if (!open_worths(&worths, derived, problem)) return false;
    double heaviest = 1;
    for (point_t p = 0; p < graph->points; p++) heaviest = fmax(heaviest, (double)problem_weight(problem, p));
    for (point_t p = 0; p < graph->points; p++) {
        double factor = HEAVIEST / heaviest / sqrt(graph->points - problem->rank[p]);
        worths.weight[p] = (int64_t)ceil((double)problem_weight(problem, p) * factor);
        for (candidate_t c = graph->first_candidate[p]; worths.value && c < graph->first_candidate[p + 1];
             c++)
            worths.value[c] = (int64_t)ceil((double)problem->value[c] * factor);
    }
    return true;
}

/* Each layer's labels gain a multiple of the next one's value, as far as sums have room. Returns the bits to
 * shift that by for each tier. */
static double tier_bits(const problem_t *problem, int64_t *heaviest) {
    *heaviest = 0;
    for (point_t p = 0; problem->tier && p < problem->graph.points; p++)
        if (problem->usable[p] && problem_weight(problem, p) > *heaviest)
            *heaviest = problem_weight(problem, p);
    return *heaviest ? fmin(TIER_BITS, (double)ALL_TIER_BITS / fmax(1, *problem->tier)) : 0;
}

bool standin_for_costs(problem_t *derived, const problem_t *problem) {
    const graph_t *graph = &problem->graph;
    *derived = problem_borrow(problem);
    int64_t *weight = POOL_ARRAY(&derived->pool, int64_t, graph->points);
    int64_t *value = POOL_ROOM(&derived->pool, int64_t, graph_candidates(graph));
    if (derived->pool.failed) return false;
    int64_t heaviest = 0;
    double bits = tier_bits(problem, &heaviest);
    for (point_t p = 0; p < graph->points; p++) {
        int64_t lead =
            problem->tier ? heaviest * WHOLE_LABEL * (((int64_t)1 << (int)(bits * problem->tier[p])) - 1) : 0;
        for (position_t i = 0; i < graph_positions(graph, p); i++) {
            int64_t worth = problem_value(problem, p, i) * (WHOLE_LABEL - problem_cost(problem, p, i));
            worth += problem_cost(problem, p, i) < POOR_COST ? lead : lead / 2;
            value[graph->first_candidate[p] + i] = worth;
            if (worth > weight[p]) weight[p] = worth;
        }
    }
    derived->weight = weight;
    derived->value = value;
    derived->cost = NULL;
    return true;
}

static bonus_t choose_bonus(const problem_t *problem) {
    int64_t all = 1, required = 0;
    for (point_t p = 0; p < problem->graph.points; p++) {
        all += problem_weight(problem, p);
        required += problem_requires(problem, p);
    }
    if (!required || problem->objective != OBJECTIVE_SELECT) return (bonus_t){0, true};
    int64_t most = ((int64_t)1 << 60) / required;
    return (bonus_t){all < most ? all : most, all <= most};
}

bool standin_for_requirements(problem_t *derived, const problem_t *problem, bonus_t *bonus) {
    const graph_t *graph = &problem->graph;
    *derived = problem_borrow(problem);
    *bonus = problem->required ? choose_bonus(problem) : (bonus_t){0, true};
    if (!bonus->bonus) return true;
    worths_t worths;
    if (!open_worths(&worths, derived, problem)) return false;
    for (point_t p = 0; p < graph->points; p++) {
        int64_t gain = problem_requires(problem, p) ? bonus->bonus : 0;
        worths.weight[p] = problem_weight(problem, p) + gain;
        for (candidate_t c = graph->first_candidate[p]; worths.value && c < graph->first_candidate[p + 1];
             c++)
            worths.value[c] = problem->value[c] + gain;
    }
    return true;
}

bool standin_keep_certain(problem_t *derived, const position_t *choice) {
    const graph_t *graph = &derived->graph;
    if (!derived->required) return true;
    bool *certain = POOL_ROOM(&derived->pool, bool, graph->points);
    point_t *doubtful = POOL_ROOM(&derived->pool, point_t, graph->points);
    if (derived->pool.failed) return false;
    uint32_t count = 0;
    for (point_t p = 0; p < graph->points; p++) {
        certain[p] = derived->required[p] && choice[p] != HIDDEN;
        if (derived->required[p] && !certain[p]) doubtful[count++] = p;
    }
    while (count) {
        point_t p = doubtful[--count];
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            if (certain[q]) doubtful[count++] = q;
            certain[q] = false;
        }
    }
    derived->required = certain;
    return true;
}

bool standin_count_required(problem_t *derived, const problem_t *problem) {
    *derived = problem_borrow(problem);
    mask_t *usable = POOL_ROOM(&derived->pool, mask_t, problem->graph.points);
    if (!usable) return false;
    for (point_t p = 0; p < problem->graph.points; p++)
        usable[p] = problem_requires(problem, p) ? problem->usable[p] : 0;
    derived->usable = usable;
    derived->weight = derived->value = NULL;
    derived->cost = NULL;
    derived->required = NULL;
    return true;
}
