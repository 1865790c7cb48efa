/* A problem: a conflict graph, what may be chosen in it, and what a choice is worth.
 *
 * A choice is an array with a position_t for each point. Its score is a sum over its labels, each of
 * which depends only on the label and on how many others overlap it. */
#pragma once

#include "model/graph.h"

typedef enum { OBJECTIVE_FREE, OBJECTIVE_SELECT, OBJECTIVE_OVERLAPS } objective_t;

#define MAX_WEIGHT 1000000000U
enum { COST_UNIT = 100 }; /* position costs are in hundredths */

typedef struct {
    graph_t graph;
    objective_t objective;
    mask_t *usable;      /* per point: the positions that may be chosen; with none, it stays hidden */
    uint32_t *weight;    /* per point, at most MAX_WEIGHT; NULL if all are 1 */
    double weight_scale; /* `weight` is the user's weight times this */
    uint8_t *cost;       /* per candidate: its position cost; NULL without preferences */
    /* Per candidate of a subproblem, else NULL: not 0 if a fixed label outside overlaps it. Under
     * `overlaps`, the value that those overlaps lose on both sides. */
    int64_t *burden;
    pool_t pool;
} problem_t;

/* More value is better under every objective; of two equal values, the lower cost is. */
typedef struct {
    int64_t value; /* free, select: weight of the free labels. overlaps: minus c(S), in COST_UNITs */
    /* free, select, with preferences: over the labels shown, position cost less COST_UNIT, so that any
     * position beats hiding. Otherwise 0. */
    int64_t cost;
} score_t;

typedef struct {
    score_t score;
    uint32_t placed, free;
    uint64_t overlaps; /* pairs */
} tally_t;

static inline bool score_better(score_t a, score_t b) {
    return a.value != b.value ? a.value > b.value : a.cost < b.cost;
}

static inline score_t score_add(score_t a, score_t b) {
    return (score_t){a.value + b.value, a.cost + b.cost};
}

static inline score_t score_subtract(score_t a, score_t b) {
    return (score_t){a.value - b.value, a.cost - b.cost};
}

static inline int64_t problem_weight(const problem_t *problem, point_t point) {
    return problem->weight ? problem->weight[point] : 1;
}

static inline int64_t problem_cost(const problem_t *problem, point_t point, position_t position) {
    return problem->cost ? problem->cost[problem->graph.first_candidate[point] + position] : 0;
}

static inline int64_t problem_burden(const problem_t *problem, point_t point, position_t position) {
    return problem->burden ? problem->burden[problem->graph.first_candidate[point] + position] : 0;
}

/* Under `overlaps`: the value that a label loses for each other label that overlaps it. */
static inline int64_t problem_overlap_loss(const problem_t *problem, point_t point, position_t position) {
    return problem_weight(problem, point) * (COST_UNIT + problem_cost(problem, point, position));
}

/* What a point adds to the score at `position` (or HIDDEN), overlapped by `hits` labels. */
static inline score_t problem_label_score(const problem_t *problem, point_t point, position_t position,
                                          uint32_t hits) {
    if (position == HIDDEN) return (score_t){0, 0};
    int64_t weight = problem_weight(problem, point), cost = problem_cost(problem, point, position);
    int64_t burden = problem_burden(problem, point, position);
    if (problem->objective != OBJECTIVE_OVERLAPS)
        return (score_t){hits || burden ? 0 : weight, problem->cost ? cost - COST_UNIT : 0};
    return (score_t){-weight * cost - hits * problem_overlap_loss(problem, point, position) - burden, 0};
}

/* How many of the chosen labels overlap the point's label at `position` (or HIDDEN). */
static inline uint32_t problem_hits(const problem_t *problem, const position_t *choice, point_t point,
                                    position_t position) {
    const graph_t *graph = &problem->graph;
    uint32_t hits = 0;
    for (link_t link = graph->first_link[point]; link < graph->first_link[point + 1]; link++)
        hits += graph_overlap(graph, link, position, choice[graph->other[link]]);
    return hits;
}

/* Starts a problem with graph_open's arguments and every position usable. The caller builds the links.
 * problem_free is safe after a failure, and on {0}. */
bool problem_open(problem_t *problem, size_t points, const uint32_t *counts, uint32_t uniform,
                  fault_t *fault);
void problem_free(problem_t *problem);

/* Whole weights up to MAX_WEIGHT are kept exactly; others are scaled by a power of ten and rounded. */
bool problem_set_weights(problem_t *problem, const double *weights, fault_t *fault);

/* Costs 0, 0.4, 0.6, 0.9 for up to four positions; with more, even steps from 0 to 0.9. */
bool problem_set_preferences(problem_t *problem, bool wanted);

/* Fails if a score could overflow, which takes huge weights on a crowded map under `overlaps`. */
bool problem_check_range(const problem_t *problem, fault_t *fault);

const char *objective_name(objective_t objective);

/* Counts a choice from scratch. */
tally_t problem_recount(const problem_t *problem, const position_t *choice, int threads);

/* The first point that breaks the objective's rule, or NO_POINT. */
point_t problem_find_breach(const problem_t *problem, const position_t *choice);

/* The point's first usable position among those overlapped least; under `select`, HIDDEN if that is not free.
 */
position_t problem_least_hit(const problem_t *problem, const position_t *choice, point_t point);

/* Makes any choice obey the rule, and leaves one that does as it is. A label on a position that it may
 * not use, or one that the rule misses, goes where it is overlapped least; under `select`, later labels
 * give way to earlier ones. */
void problem_repair(const problem_t *problem, position_t *choice);

/* A score's value as users see it (labels, weight, overlapping pairs, or c(S) with preferences), and the
 * least value that reaches what a user asks for. */
double problem_user_value(const problem_t *problem, int64_t value);
int64_t problem_target_value(const problem_t *problem, double wanted);

/* Covers what graph_fingerprint does not: the objective, usable positions, weights and costs. It is part of
 * the checkpoint format, and may never change. `order` has the points in the input's order; NULL if they are
 * in it. */
uint64_t problem_scoring_fingerprint(const problem_t *problem, const point_t *order);

/* The score if no label overlapped and each had its best position: nothing can beat it. */
score_t problem_ideal(const problem_t *problem);
