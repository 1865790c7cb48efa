#include "split/tile_search.h"

#include "candidates/conflicts.h"
#include "derived/standin.h"
#include "derived/thinning.h"
#include "model/subproblem.h"
#include "scene/constraints.h"
#include "search/settle.h"

/* A fixed label is a point whose only usable position is its own. */
typedef struct {
    const territory_t *territory;
    const tile_task_t *task;
    const context_t *context;
    share_t excerpt; /* it has the task's choice */
    candidates_t candidates;
    problem_t problem; /* the user's */
    mask_t *held;      /* as for settle_labeling */
    double budget;     /* for thinning */
    int64_t links;
    pool_t pool;
} tile_problem_t;

static bool take_points(tile_problem_t *tile) {
    const territory_t *territory = tile->territory;
    const slot_list_t *list = &tile->task->points;
    point_t *points = POOL_ROOM(&tile->pool, point_t, list->count);
    mask_t *usable = POOL_ROOM(&tile->pool, mask_t, list->count);
    if (territory->dealt.share.marks) tile->held = POOL_ARRAY(&tile->pool, mask_t, list->count);
    if (tile->pool.failed) return false;
    for (uint32_t i = 0; i < list->count; i++) points[i] = territory->slots.points[list->slots[i]];
    share_t from = territory->dealt.share;
    from.choice = from.marks = from.scene.flaw = NULL;
    if (!share_excerpt(&tile->excerpt, &from, points, list->count)) return false;
    tile->excerpt.choice = POOL_ROOM(&tile->pool, position_t, list->count);
    for (point_t p = 0; tile->excerpt.choice && p < list->count; p++) {
        const slot_label_t *label = territory->label + list->slots[p];
        tile->excerpt.choice[p] = label->choice;
        usable[p] = p < tile->task->movers ? share_open_positions(&tile->excerpt, p) : mask_of(label->choice);
        if (tile->held && (label->flags & LABEL_HELD) && label->choice != HIDDEN)
            tile->held[p] = mask_of(label->choice);
    }
    tile->candidates = candidates_usual(&tile->excerpt.scene);
    tile->candidates.usable = usable;
    tile->candidates.lie_along_curve = true;
    return tile->excerpt.choice != NULL;
}

static bool add_precedence(tile_problem_t *tile) {
    scene_t *scene = &tile->excerpt.scene;
    if (!scene_rank_priorities(scene)) return false;
    tile->problem.rank = scene->constraints.rank;
    return scene_list_requirements(scene, &tile->problem.required, &tile->pool);
}

static bool state_problem(tile_problem_t *tile) {
    const tiled_map_t *map = tile->territory->map;
    problem_t *problem = &tile->problem;
    bool selects = map->objective == OBJECTIVE_SELECT;
    tile->budget = thinning_budget(tile->candidates.points, map->partition.points);
    problem->usable = tile->candidates.usable;
    uint64_t most_links = selects ? thinning_threshold(tile->candidates.points, tile->budget) : ANY_LINKS;
    if (!conflicts_build(&problem->graph, &tile->candidates, problem->usable, most_links, tile->context))
        return false;
    tile->links = problem->graph.unlisted ? (int64_t)most_links : graph_links(&problem->graph);
    if (!tiled_map_add_values(map, problem, &tile->excerpt, tile->context->fault)) return false;
    return !selects || add_precedence(tile);
}

/* Under `select`, the search may hide a fixed label where that gains, unless it might be held. */
static bool search_movers(tile_problem_t *tile, const problem_t *problem, const split_round_t *round,
                          uint32_t number) {
    position_t *choice = tile->excerpt.choice;
    uint32_t movers = tile->task->movers;
    bool may_evict = problem->objective == OBJECTIVE_SELECT && !tile->held;
    if (may_evict || movers == problem->graph.points)
        return split_search_task(round, number, problem, choice);
    point_t *points = POOL_ROOM(&tile->pool, point_t, movers);
    uint32_t *local = POOL_ARRAY(&tile->pool, uint32_t, problem->graph.points);
    if (tile->pool.failed) return false;
    for (point_t p = 0; p < movers; p++) points[p] = p;
    subproblem_t sub = {0};
    bool ok = subproblem_extract(&sub, problem, choice, points, movers, local) &&
              split_search_task(round, number, &sub.problem, sub.choice);
    if (ok) memcpy(choice, sub.choice, movers);
    subproblem_free(&sub);
    return ok;
}

static bool search(tile_problem_t *tile, const split_round_t *round, uint32_t number) {
    problem_t listed = problem_borrow(&tile->problem), ranked = {0}, forced = {0};
    const position_t *starts[] = {tile->excerpt.choice, NULL};
    bonus_t bonus;
    bool ok = !tile->problem.graph.unlisted || thinning_derive(&listed, &tile->problem, &tile->candidates,
                                                               starts, tile->budget, tile->context);
    if (ok)
        ok = standin_for_priorities(&ranked, &listed) && standin_for_requirements(&forced, &ranked, &bonus);
    split_round_t own = *round;
    own.job.stands_for_priorities = listed.rank != NULL;
    if (ok) ok = search_movers(tile, &forced, &own, number);
    problem_free(&forced);
    problem_free(&ranked);
    problem_free(&listed);
    return ok;
}

static bool settle(const tile_problem_t *tile) {
    position_t *choice = tile->excerpt.choice;
    if (!tile->problem.graph.unlisted) return settle_labeling(&tile->problem, tile->held, choice, 1);
    return thinning_settle(&tile->problem, tile->held, &tile->candidates, choice, tile->budget,
                           tile->context);
}

/* Two tasks may evict one label. */
static void hand_in(const tile_problem_t *tile) {
    const slot_list_t *list = &tile->task->points;
    for (point_t p = 0; p < list->count; p++) {
        position_t *outcome = &tile->territory->label[list->slots[p]].outcome,
                   position = tile->excerpt.choice[p];
        if (p < tile->task->movers)
            *outcome = position;
        else if (position == HIDDEN)
            __atomic_store_n(outcome, EVICTED, __ATOMIC_RELAXED);
    }
}

static bool needs_search(const territory_t *territory, const tile_task_t *task, const split_round_t *round) {
    for (uint32_t i = 0; round->settles_only && i < task->movers; i++)
        if (territory->label[task->points.slots[i]].flags & LABEL_UNSEARCHED) return true;
    return !round->settles_only;
}

/* Settling priorities may undo more than the search has gained. The start is then kept. */
static bool search_and_settle(tile_problem_t *tile, const split_round_t *round, uint32_t number) {
    const problem_t *problem = &tile->problem;
    position_t *choice = tile->excerpt.choice;
    if (!round->has_start || !problem->rank) return search(tile, round, number) && settle(tile);
    position_t *start = POOL_ROOM(&tile->pool, position_t, problem->graph.points);
    if (!start || !settle(tile)) return false;
    memcpy(start, choice, problem->graph.points);
    if (!search(tile, round, number) || !settle(tile)) return false;
    bool has_lost = score_better(problem_count_selection(problem, start).score,
                                 problem_count_selection(problem, choice).score);
    if (has_lost && problem_unmet(problem, start) <= problem_unmet(problem, choice))
        memcpy(choice, start, problem->graph.points);
    return true;
}

bool tile_search(const territory_t *territory, const tile_task_t *task, const split_round_t *round,
                 uint32_t tile, int64_t *work, const context_t *context) {
    tile_problem_t own = {.territory = territory, .task = task, .context = context};
    bool ok = take_points(&own) && state_problem(&own);
    if (ok) ok = needs_search(territory, task, round) ? search_and_settle(&own, round, tile) : settle(&own);
    if (ok) hand_in(&own);
    *work = task->points.count + own.links;
    problem_free(&own.problem);
    share_free(&own.excerpt);
    pool_release(&own.pool);
    return ok;
}
