/* A problem: a conflict graph, what may be chosen in it, and what a choice is worth. It has no geometry, and
 * does not change once it is made. docs/problem.md states it for users.
 *
 * A choice is an array with a position_t for each point. Its score is a sum over its labels, each of
 * which depends only on the label and on how many others overlap it.
 *
 * Of two choices, the one with fewer unmet requirements is better, and then the one with the better score.
 * Searches compare scores alone: they get a derived problem, in whose values a requirement outweighs all
 * else (derived/standin.h). */
#pragma once

#include "model/graph.h"

typedef enum { OBJECTIVE_FREE, OBJECTIVE_SELECT, OBJECTIVE_OVERLAPS } objective_t;

enum { COST_UNIT = 100 }; /* position costs are in hundredths */
enum {
    POOR_COST = 50
}; /* from here on, a label takes a position only if it must, and not to make room for a later layer */

typedef struct {
    graph_t graph;
    objective_t objective;
    const mask_t *usable;  /* per point: the positions that may be chosen; with none, it stays hidden */
    const int64_t *weight; /* per point: the value of its best candidate; NULL if all are 1 */
    const int64_t *value;  /* per candidate; NULL if each has its point's weight, as under `overlaps` */
    const uint8_t *cost;   /* per candidate: its position cost; NULL without preferences */
    const bool *required;  /* per point: its label must be shown; NULL if none must */
    const uint32_t *rank;  /* per point: how many have a lower priority; NULL without priorities */
    const uint16_t *tier;  /* per point: how many layers come after its own; NULL without layers */
    /* Per candidate of a subproblem, else NULL: not 0 if a fixed label outside overlaps it. Under
     * `overlaps`, the value that those overlaps lose on both sides. */
    const int64_t *burden;
    double weight_scale; /* weights and values are the user's times this */
    double rounding;     /* the most by which rounding them has lowered any choice's value */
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
    uint64_t placed, free;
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

static inline int64_t problem_value(const problem_t *problem, point_t point, position_t position) {
    if (!problem->value) return problem_weight(problem, point);
    return problem->value[problem->graph.first_candidate[point] + position];
}

static inline bool problem_requires(const problem_t *problem, point_t point) {
    return problem->required && problem->required[point];
}

/* Higher comes first: required labels before all others, and among each by priority. */
static inline uint32_t problem_precedence(const problem_t *problem, point_t point) {
    uint32_t rank = problem->rank ? problem->rank[point] : 0;
    return problem_requires(problem, point) ? problem->graph.points + rank : rank;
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
    int64_t value = problem_value(problem, point, position), cost = problem_cost(problem, point, position);
    int64_t burden = problem_burden(problem, point, position);
    if (problem->objective != OBJECTIVE_OVERLAPS)
        return (score_t){hits || burden ? 0 : value, problem->cost ? cost - COST_UNIT : 0};
    return (score_t){-value * cost - hits * problem_overlap_loss(problem, point, position) - burden, 0};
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

/* Those of the point's `positions` that are worth more than `position`, cost less, or are less burdened. */
static inline mask_t problem_preferable(const problem_t *problem, point_t point, position_t position,
                                        mask_t positions) {
    mask_t preferable = 0;
    if (!problem->cost && !problem->value && !problem->burden) return 0;
    for (; positions; positions &= positions - 1) {
        position_t other = mask_first(positions);
        if (problem_value(problem, point, other) > problem_value(problem, point, position) ||
            problem_cost(problem, point, other) < problem_cost(problem, point, position) ||
            problem_burden(problem, point, other) < problem_burden(problem, point, position))
            preferable |= mask_of(other);
    }
    return preferable;
}

/* The best of the `positions` if nothing overlaps it; HIDDEN if there is none. */
static inline position_t problem_best_alone(const problem_t *problem, point_t point, mask_t positions) {
    position_t best = positions ? mask_first(positions) : HIDDEN;
    if (!problem->cost && !problem->value && !problem->burden) return best;
    for (; positions; positions &= positions - 1)
        if (score_better(problem_label_score(problem, point, mask_first(positions), 0),
                         problem_label_score(problem, point, best, 0)))
            best = mask_first(positions);
    return best;
}

/* The start of a derived problem: it shares all of `problem`, which must outlive it, and owns only what is
 * then put into its pool. */
problem_t problem_borrow(const problem_t *problem);

/* Frees what the problem owns. Safe on {0}. */
void problem_free(problem_t *problem);

/* For a problem that is being made: lets it use every position. */
bool problem_allow_all(problem_t *problem);

/* Likewise: costs 0, 0.4, 0.6, 0.9 for up to four positions; with more, even steps from 0 to 0.9. */
bool problem_add_preferences(problem_t *problem);

const char *objective_name(objective_t objective);

/* Counts a choice from scratch. */
tally_t problem_recount(const problem_t *problem, const position_t *choice, int threads);

/* The same for a choice in which no labels overlap, which takes no look at the links. */
tally_t problem_count_selection(const problem_t *problem, const position_t *choice);

/* Required labels that the choice hides; with no choice, those that have no usable position. */
uint32_t problem_unmet(const problem_t *problem, const position_t *choice);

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

/* Covers what graph_fingerprint does not. It is part of the checkpoint format, and may never change. `order`
 * has the points in the input's order; NULL if they are in it. */
uint64_t problem_scoring_fingerprint(const problem_t *problem, const point_t *order);

/* The part of that which tells the objective, and whether there are preferences. */
uint64_t problem_scoring_seed(const problem_t *problem);

/* The score if no label overlapped and each had its best position: nothing can beat it. */
score_t problem_ideal(const problem_t *problem);
score_t problem_ideal_of(const problem_t *problem, point_t point);

/* The harmonic mean of the weights, with 1 in place of 0. */
double problem_harmonic_weight(const problem_t *problem);
