#include "model/subproblem.h"

static bool has_arrays_of(const problem_t *problem, const problem_t *whole) {
    return !problem->weight == !whole->weight && !problem->value == !whole->value &&
           !problem->cost == !whole->cost && !problem->required == !whole->required;
}

static bool make_room(subproblem_t *sub, const problem_t *whole, const point_t *points, uint32_t count) {
    size_t candidates = 0, links = 0;
    for (uint32_t i = 0; i < count; i++) {
        candidates += graph_positions(&whole->graph, points[i]);
        links += graph_degree(&whole->graph, points[i]);
    }
    problem_t *problem = &sub->problem;
    if (count < sub->point_room && candidates <= sub->candidate_room && links <= sub->link_room &&
        has_arrays_of(problem, whole))
        return true;
    subproblem_free(sub);
    pool_t *pool = &problem->pool;
    size_t room = 2 * (size_t)count + 1;
    problem->graph.first_candidate = POOL_ROOM(pool, candidate_t, room);
    problem->graph.first_link = POOL_ROOM(pool, link_t, room);
    problem->graph.other = POOL_ROOM(pool, point_t, 2 * links);
    problem->graph.matrices = POOL_ROOM(pool, uint64_t, 2 * links);
    sub->choice = POOL_ROOM(pool, position_t, room);
    if (!draft_open(&sub->draft, problem, whole, room, 2 * candidates)) return false;
    if (!sub->draft.burden) sub->draft.burden = POOL_ROOM(pool, int64_t, 2 * candidates);
    if (pool->failed) return false;
    sub->point_room = room;
    sub->candidate_room = 2 * candidates;
    sub->link_room = 2 * links;
    return true;
}

/* Charges point `i` of the subproblem for the fixed label at the far end of `link`. */
static void face_fixed_label(subproblem_t *sub, point_t i, const problem_t *whole, const position_t *choice,
                             link_t link) {
    const problem_t *problem = &sub->problem;
    point_t fixed = whole->graph.other[link];
    mask_t overlapped = graph_column(&whole->graph, link, problem->usable[i], choice[fixed]);
    if (!overlapped) return;
    bool pairs = whole->objective == OBJECTIVE_OVERLAPS;
    if (whole->objective == OBJECTIVE_SELECT ||
        (!pairs && !problem_hits(whole, choice, fixed, choice[fixed]))) {
        sub->draft.usable[i] &= ~overlapped;
        return;
    }
    int64_t *burden = sub->draft.burden + problem->graph.first_candidate[i];
    for (; overlapped; overlapped &= overlapped - 1) {
        position_t position = mask_first(overlapped);
        burden[position] += pairs ? problem_overlap_loss(problem, i, position) +
                                        problem_overlap_loss(whole, fixed, choice[fixed])
                                  : 1;
    }
}

bool subproblem_extract(subproblem_t *sub, const problem_t *whole, const position_t *choice,
                        const point_t *points, uint32_t count, uint32_t *local) {
    if (!make_room(sub, whole, points, count)) return false;
    const graph_t *from = &whole->graph;
    problem_t *problem = &sub->problem;
    graph_t *graph = &problem->graph;
    problem->objective = whole->objective;
    problem->burden = whole->objective == OBJECTIVE_SELECT ? NULL : sub->draft.burden;
    problem->weight_scale = whole->weight_scale;
    graph->points = count;
    graph->width = NARROW;
    for (point_t i = 0; from->blocks && i < count; i++)
        while (graph->width < graph_positions(from, points[i])) graph->width *= 2;
    graph_share_blocks(graph, from);
    for (point_t i = 0; i < count; i++) __atomic_store_n(local + points[i], i, __ATOMIC_RELAXED);
    link_t links = graph->first_link[0] = graph->first_candidate[0] = 0;
    for (point_t i = 0; i < count; i++) {
        point_t p = points[i];
        candidate_t first = graph->first_candidate[i];
        uint32_t positions = graph_positions(from, p);
        graph->first_candidate[i + 1] = first + positions;
        draft_copy_point(&sub->draft, i, first, whole, p);
        sub->choice[i] = choice[p];
        if (problem->burden && !whole->burden)
            memset(sub->draft.burden + first, 0, positions * sizeof(int64_t));
        for (link_t link = from->first_link[p]; link < from->first_link[p + 1]; link++) {
            uint32_t other = __atomic_load_n(local + from->other[link], __ATOMIC_RELAXED);
            if (other >= count || points[other] != from->other[link]) {
                face_fixed_label(sub, i, whole, choice, link);
                continue;
            }
            graph->other[links] = other;
            graph->matrices[links++] = graph_link_word(graph, from, link);
        }
        graph->first_link[i + 1] = links;
    }
    return true;
}

void subproblem_free(subproblem_t *sub) {
    problem_free(&sub->problem);
    *sub = (subproblem_t){0};
}
