/* Discrete gradient descent: from a random labeling, make the best single move until none gains. Under
 * `select` a move hides the labels in its way. */
#include <assert.h>

#include "methods/baselines.h"
#include "model/labeling.h"

typedef struct {
    search_t search;
    labeling_t labeling;
    score_t *gain;   /* per point: of its best move */
    position_t *to;  /* per point: that move */
    point_t *winner; /* a tournament over the points: leaves from `points` on, the best at 1 */
    uint64_t *rated; /* per point: the move after which it was last rated */
    uint64_t moves;
} descent_t;

static void rate(descent_t *descent, point_t p) {
    const labeling_t *labeling = &descent->labeling;
    const problem_t *problem = labeling->problem;
    if (descent->rated[p] == descent->moves) return;
    descent->rated[p] = descent->moves;
    descent->gain[p] = (score_t){0, 0};
    for (mask_t left = problem->usable[p]; left; left &= left - 1) {
        score_t gain = problem->objective == OBJECTIVE_SELECT
                           ? labeling_force_delta(labeling, p, mask_first(left))
                           : labeling_delta(labeling, p, mask_first(left));
        if (!score_better(gain, descent->gain[p])) continue;
        descent->gain[p] = gain;
        descent->to[p] = mask_first(left);
    }
    descent->winner[problem->graph.points + p] = p;
    for (size_t node = ((size_t)problem->graph.points + p) / 2; node > 0; node /= 2) {
        point_t a = descent->winner[2 * node], b = descent->winner[2 * node + 1];
        descent->winner[node] = score_better(descent->gain[b], descent->gain[a]) ? b : a;
    }
}

/* A move changes its neighbours' hits, and with them what their neighbours' moves are worth. */
static void rate_around(descent_t *descent, point_t p) {
    const graph_t *graph = &descent->labeling.problem->graph;
    rate(descent, p);
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        point_t q = graph->other[link];
        rate(descent, q);
        for (link_t far = graph->first_link[q]; far < graph->first_link[q + 1]; far++)
            rate(descent, graph->other[far]);
    }
}

static bool open_descent(search_t *search) {
    descent_t *descent = (descent_t *)search;
    const problem_t *problem = search->job->problem;
    size_t points = problem->graph.points;
    descent->gain = POOL_ARRAY(&search->pool, score_t, points + 1);
    descent->to = POOL_ARRAY(&search->pool, position_t, points);
    descent->winner = POOL_ARRAY(&search->pool, point_t, 2 * points + 2);
    descent->rated = POOL_ARRAY(&search->pool, uint64_t, points);
    if (search->pool.failed || !labeling_open(&descent->labeling, problem)) return false;
    rng_t rng = rng_stream(search->job->seed, 0, 0);
    job_initial_choice(search->job, search->best, &rng);
    problem_repair(problem, search->best);
    labeling_assign(&descent->labeling, search->best);
    descent->moves = 1;
    for (point_t p = 0; p < points; p++) rate(descent, p);
    return true;
}

static void close_descent(search_t *search) {
    labeling_free(&((descent_t *)search)->labeling);
}

static bool step(search_t *search) {
    descent_t *descent = (descent_t *)search;
    labeling_t *labeling = &descent->labeling;
    const control_t *control = &search->job->control;
    for (uint32_t moves = 0; moves <= labeling->problem->graph.points / 8; moves++) {
        point_t p = descent->winner[1];
        search->finished = !score_better(descent->gain[p], (score_t){0, 0});
        if (search->finished || labeling->tally.score.value >= control->target || control_expired(control))
            break;
        (labeling->problem->objective == OBJECTIVE_SELECT ? labeling_force : labeling_move)(labeling, p,
                                                                                            descent->to[p]);
        descent->moves++;
        rate_around(descent, p);
    }
    assert(labeling_is_consistent(labeling));
    search_offer(search, labeling->choice, labeling->tally.score);
    return true;
}

const method_t method_descent = {.name = "descent",
                                 .help = "discrete gradient descent: always the best single move",
                                 .objectives = SERVES_ALL,
                                 .size = sizeof(descent_t),
                                 .restarts = true,
                                 .open = open_descent,
                                 .step = step,
                                 .close = close_descent};
