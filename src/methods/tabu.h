/* The tabu search of Alvim and Taillard (2005), figure 2. Its moves lower c(S), the cost of overlaps, under
 * any objective; the objective decides which labeling along the way is kept. */
#pragma once

#include "model/rivals.h"
#include "search/method.h"

/* The first rows of the parameters of each method that uses it. */
enum {
    TABU_MIN_TENURE,
    TABU_TENURE_FACTOR,
    TABU_MIN_LIST,
    TABU_LIST_FACTOR,
    TABU_GROWTH,
    TABU_REDUCTION,
    TABU_PERIOD,
    TABU_PARAMETERS
};
// clang-format off
#define TABU_SETTINGS \
    {"min-tenure", SETTING_WHOLE, "N", "9", 0, 1e6, "MinTabuLSize: iterations for which a moved label is tabu, at least", NULL}, \
    {"tenure-factor", SETTING_REAL, "X", "0.77", 0, 100, "TabuFactor: more of them for each overlapped label", NULL}, \
    {"min-list", SETTING_WHOLE, "N", "18", 1, 1e9, "MinCandidateLSize: labels on the candidate list, at least", NULL}, \
    {"list-factor", SETTING_REAL, "X", "0.73", 0, 100, "CandidateBaseFactor: more of them for each overlapped label", NULL}, \
    {"growth", SETTING_REAL, "X", "15", 1, 1e6, "GrowingFactor of that factor, when the whole list is tabu", NULL}, \
    {"reduction", SETTING_REAL, "X", "1.3", 1, 1e6, "ReductionFactor that takes it back, each iteration", NULL}, \
    {"m", SETTING_WHOLE, "N", "50", 1, 1e9, "iterations between updates of the tenure and the list's size", NULL}
// clang-format on

/* Working memory for one search after another. Starts as {0}. */
typedef struct {
    const problem_t *problem; /* under `overlaps`: it defines c(S) */
    const rivals_t *rivals;
    const setting_value_t *parameter;
    bool keeps_free;          /* keep the labeling with most free weight, not the one with least c(S) */
    struct tabu_label *label; /* per candidate */
    struct tabu_point *point;
    /* By rank in the candidate list, which is all points by falling Δ of their labels: */
    point_t *ranked;
    int64_t *delta;
    float *best_delta, *change; /* the least Δ of another position, and what moving there does to c(S) */
    int32_t *tabu_until;
    position_t *best;
    point_t *moved, *touched; /* points that may differ from `best`; points that the current move affects */
    uint32_t moved_count, overlapped, tenure, list_size;
    int32_t clock;
    int64_t cost, least_cost, kept_cost, spoiled,
        kept_spoiled; /* `spoiled` is the weight of overlapped labels */
    uint64_t iterations;
    double list_factor;
    size_t point_room, candidate_room;
    pool_t pool;
} tabu_t;

/* `rng` orders labels of equal Δ. The problem and its rivals outlive the search. */
bool tabu_start(tabu_t *tabu, const problem_t *problem, const rivals_t *rivals,
                const setting_value_t *parameter, bool keeps_free, const position_t *choice, rng_t *rng);

/* Goes on to iteration `until`, or to a labeling without cost. `best` has the result. */
void tabu_run(tabu_t *tabu, uint64_t until, const control_t *control);
void tabu_free(tabu_t *tabu);

/* The problem as tabu search sees it. Position costs count only if the objective is `overlaps`. A view: do
 * not free it. */
problem_t tabu_view(const problem_t *problem);
