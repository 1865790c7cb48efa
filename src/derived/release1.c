#include "derived/release1.h"

#include <math.h>
#include <stdlib.h>

#include "candidates/conflicts.h"
#include "derived/cells.h"
#include "derived/held.h"
#include "model/weights.h"

enum { MOST_WEIGHT = 1000000000, HEAVIEST_STANDIN = 1 << 19 };

typedef struct {
    const scene_t *scene;
    const candidates_t *candidates;
    const context_t *context;
    problem_t problem, held;
    mask_t *usable;
} replay_t;

static bool round_weights(problem_t *problem, const double *weights) {
    problem->value = NULL;
    if (!weights) return true;
    int64_t *weight = POOL_ROOM(&problem->pool, int64_t, problem->graph.points);
    if (!weight) return false;
    problem->weight_scale = weights_scale(weights, problem->graph.points, MOST_WEIGHT, 1e-12);
    for (point_t p = 0; p < problem->graph.points; p++)
        weight[p] = weight_round(weights[p] * problem->weight_scale);
    problem->weight = weight;
    return true;
}

static double affordable_pairs(uint32_t points) {
    return 100000 + 0.5 * points;
}

/* Estimates the pairs that share a cell from a sample of points, in a table of counts. */
static bool test_crowding(const cells_t *cells, const mask_t *usable, bool *crowded) {
    uint32_t points = cells->candidates->points, step = points / 65536 + 1, slots = 1 << 20;
    while (slots > 64 && slots / 16 > points) slots /= 2;
    uint32_t *count = calloc(slots, sizeof *count);
    if (!count) return false;
    double pairs = 0, taken = 0;
    for (point_t p = 0; p < points; p += step)
        if (usable[p]) pairs += count[cell_of(cells, p) % slots]++ - taken++ / slots;
    free(count);
    *crowded = (pairs - (step > 1 ? 300 : 0)) * step * step > affordable_pairs(points);
    return true;
}

static bool relink(replay_t *replay) {
    graph_free(&replay->problem.graph);
    return conflicts_build(&replay->problem.graph, replay->candidates, replay->usable, ANY_LINKS,
                           replay->context);
}

static bool thin(replay_t *replay) {
    problem_t *problem = &replay->problem;
    uint32_t points = problem->graph.points;
    replay->usable = POOL_ROOM(&problem->pool, mask_t, points);
    if (!replay->usable) return false;
    problem->usable = memcpy(replay->usable, problem->usable, points * sizeof *replay->usable);
    cells_t cells = cells_for(replay->candidates, replay->usable);
    bool crowded = false;
    if (problem->objective == OBJECTIVE_SELECT && !test_crowding(&cells, replay->usable, &crowded))
        return false;
    if (crowded && !cells_keep_best(&cells, problem, replay->usable, 8, affordable_pairs(points)))
        return false;
    return relink(replay);
}

static bool apply_start(replay_t *replay, const position_t *start) {
    const scene_t *scene = replay->scene;
    for (point_t p = 0; p < scene->points; p++)
        if (start[p] != HIDDEN) replay->usable[p] = replay->candidates->usable[p];
    if (!scene->start.earlier) return true;
    position_t *repaired = POOL_ROOM(&replay->problem.pool, position_t, scene->points);
    if (!repaired || !relink(replay)) return false;
    memcpy(repaired, start, scene->points);
    held_repair(scene, replay->candidates, &replay->problem, repaired);
    if (!held_derive(&replay->held, &replay->problem, scene, replay->candidates, repaired,
                     replay->context->threads))
        return false;
    replay->problem.usable = replay->held.usable;
    return true;
}

static bool weigh_ranks(problem_t *problem) {
    uint32_t points = problem->graph.points;
    int64_t *weight = POOL_ROOM(&problem->pool, int64_t, points);
    if (!weight) return false;
    double heaviest = 1;
    for (point_t p = 0; p < points; p++) heaviest = fmax(heaviest, (double)problem_weight(problem, p));
    for (point_t p = 0; p < points; p++) {
        double share = (double)problem_weight(problem, p) / heaviest;
        if (problem->rank) share /= sqrt(points - problem->rank[p]);
        weight[p] = problem_requires(problem, p)
                        ? MOST_WEIGHT - HEAVIEST_STANDIN + (int64_t)(share * HEAVIEST_STANDIN)
                        : (int64_t)ceil(share * HEAVIEST_STANDIN);
    }
    problem->weight = weight;
    return true;
}

static bool replay_run(replay_t *replay, const position_t *start, release1_t *found) {
    const scene_t *scene = replay->scene;
    problem_t *problem = &replay->problem;
    bool geometric = scene_has_geometry(scene);
    if (!round_weights(problem, scene->constraints.weight)) return false;
    if (geometric && !thin(replay)) return false;
    found->instance = graph_fingerprint(&problem->graph, scene->order.number, replay->context->threads);
    if (geometric && start && !apply_start(replay, start)) return false;
    bool ranked = problem->objective == OBJECTIVE_SELECT && (problem->rank || problem->required);
    if (ranked && !weigh_ranks(problem)) return false;
    problem->rank = NULL;
    problem->required = NULL;
    found->scoring = problem_scoring_fingerprint(problem, scene->order.point_at);
    found->weight_scale = problem->weight_scale;
    return true;
}

bool release1_fingerprints(release1_t *found, const problem_t *problem, const scene_t *scene,
                           const candidates_t *candidates, const position_t *start,
                           const context_t *context) {
    replay_t replay = {scene, candidates, context, .problem = problem_borrow(problem)};
    bool ok = replay_run(&replay, start, found);
    problem_free(&replay.held);
    problem_free(&replay.problem);
    return ok;
}
