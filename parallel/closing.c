#include "parallel/closing.h"

#include "search/exhaustive.h"

enum {
    SMALL_PROBLEM = 1000,     /* points; trying to close all of it takes a few milliseconds */
    SMALL_WORK = 3000,        /* of struction, for each of its points */
    SMALL_NODES = 3000,       /* of exhaustive search, for each of its components */
    WEIGHTED_NODES = 1000000, /* which all components share */
    LEAST_NODES = 300         /* for each */
};

/* A step of struction takes as long as three visits of a link, so this gives it the time of the anneals. */
#define SPARE_SHARE 0.3

bool closing_open(closing_t *closing, const job_t *job, const reduced_problem_t *reduced) {
    *closing = (closing_t){.job = job, .problem = &reduced->problem};
    closing->first = POOL_ROOM(&closing->pool, point_t, (size_t)reduced->problem.graph.points + 1);
    if (!closing->first) return false;
    closing->open = closing->components = reduced_components(reduced, closing->first);
    closing->closure = POOL_ARRAY(&closing->pool, uint8_t, closing->components);
    closing->shrinking = POOL_ARRAY(&closing->pool, shrinking_t *, closing->components);
    return !closing->pool.failed;
}

void closing_free(closing_t *closing) {
    for (uint32_t c = 0; closing->shrinking && c < closing->components; c++)
        shrinking_free(closing->shrinking[c]);
    pool_release(&closing->pool);
}

static bool is_ideal(const closing_t *closing, uint32_t c, const position_t *choice) {
    const problem_t *problem = closing->problem;
    for (point_t p = closing->first[c]; p < closing->first[c + 1]; p++) {
        score_t score =
            problem_label_score(problem, p, choice[p], problem_hits(problem, choice, p, choice[p]));
        if (score_better(problem_ideal_of(problem, p), score)) return false;
    }
    return true;
}

/* Struction knows no position costs. */
static bool suits_struction(const problem_t *problem) {
    return problem->objective == OBJECTIVE_SELECT && !problem->cost;
}

static bool shrink(closing_t *closing, uint32_t c, shrink_allowance_t allowance, position_t *choice) {
    point_t first = closing->first[c], end = closing->first[c + 1];
    if (!closing->shrinking[c] && shrinking_expected_work(closing->problem, first, end) > allowance.work)
        return true;
    if (!closing->shrinking[c]) closing->shrinking[c] = shrinking_new(closing->problem, first, end);
    if (!closing->shrinking[c]) return false;
    shrink_outcome_t outcome = shrinking_continue(closing->shrinking[c], allowance, choice);
    if (outcome == SHRINK_UNFINISHED) return true;
    shrinking_free(closing->shrinking[c]);
    closing->shrinking[c] = NULL;
    closing->closure[c] = outcome == SHRINK_SOLVED ? CLOSED : GIVEN_UP;
    return outcome != SHRINK_FAILED;
}

/* What each open component may have. */
typedef struct {
    int64_t nodes;      /* of exhaustive search */
    double shrink_work; /* for each point */
} allowance_t;

static bool try_component(closing_t *closing, uint32_t c, allowance_t allowance, struction_t *room,
                          position_t *choice) {
    point_t first = closing->first[c], end = closing->first[c + 1];
    if (closing->closure[c] == CLOSED) return true;
    if (is_ideal(closing, c, choice)) closing->closure[c] = CLOSED;
    if (control_expired(&closing->job->control)) return true;
    shrink_allowance_t own = {.work = allowance.shrink_work * (end - first),
                              .room = room,
                              .control = &closing->job->control,
                              .seed = closing->job->seed};
    if (room && closing->closure[c] == OPEN && !shrink(closing, c, own, choice)) return false;
    if (allowance.nodes && closing->closure[c] != CLOSED &&
        exhaustive_improve(closing->problem, first, end, choice, allowance.nodes))
        closing->closure[c] = CLOSED;
    return true;
}

static bool try_components(closing_t *closing, allowance_t allowance, position_t *choice) {
    bool ok = true;
    uint32_t open = 0;
#pragma omp parallel num_threads(closing->job->threads) reduction(&& : ok) reduction(+ : open)
    {
        pool_t pool = {0};
        struction_t *room =
            allowance.shrink_work > 0 && suits_struction(closing->problem) ? struction_new(&pool) : NULL;
        ok = !pool.failed;
#pragma omp for schedule(dynamic, closing->components / 256 + 1) nowait
        for (uint32_t c = 0; c < closing->components; c++) {
            ok = ok && try_component(closing, c, allowance, room, choice);
            open += closing->closure[c] != CLOSED;
        }
        pool_release(&pool);
    }
    closing->open = open;
    return ok;
}

static double open_points(const closing_t *closing) {
    double points = 0;
    for (uint32_t c = 0; c < closing->components; c++)
        if (closing->closure[c] == OPEN) points += closing->first[c + 1] - closing->first[c];
    return points;
}

/* Whether it is worth trying to close all of the problem from the outset. */
static bool is_within_reach(const closing_t *closing) {
    const job_t *job = closing->job;
    bool is_brief = job->effort == EFFORT_FAST || job->is_refined || job->whole_points;
    return closing->problem->graph.points <= SMALL_PROBLEM && !is_brief;
}

/* Weights of a wide range are more than an anneal can tell apart, so with weights all small components are
 * searched exhaustively. */
bool closing_begin(closing_t *closing, position_t *choice) {
    const problem_t *problem = closing->problem;
    uint32_t points = problem->graph.points;
    allowance_t allowance = {.shrink_work = is_within_reach(closing) ? SMALL_WORK : 0};
    if (problem->weight || points <= EXHAUSTIVE_POINTS)
        allowance.nodes = LEAST_NODES + WEIGHTED_NODES / ((int64_t)points / EXHAUSTIVE_POINTS + 1) /
                                            (closing->components + 1);
    return try_components(closing, allowance, choice);
}

/* Exhaustive search is far quicker from the labeling of a round than from a greedy one. A large component has
 * one thread, while many others may wait. */
bool closing_continue(closing_t *closing, position_t *choice, double work, bool yields_little) {
    double spare_work = yields_little || is_within_reach(closing) ? work : 0;
    if (control_is_timed(&closing->job->control)) spare_work /= fmax(1, closing->job->threads / 2.0);
    allowance_t allowance = {.shrink_work = SPARE_SHARE * spare_work / (open_points(closing) + 1)};
    if (!closing->rounds++ && !closing->problem->weight && is_within_reach(closing))
        allowance.nodes = SMALL_NODES;
    return try_components(closing, allowance, choice);
}
