#include "model/draft.h"

bool draft_open(draft_t *draft, problem_t *problem, const problem_t *model, size_t points,
                size_t candidates) {
    pool_t *pool = &problem->pool;
    problem->objective = model->objective;
    problem->weight_scale = model->weight_scale;
    problem->usable = draft->usable = POOL_ROOM(pool, mask_t, points);
    problem->weight = draft->weight = model->weight ? POOL_ROOM(pool, int64_t, points) : NULL;
    problem->required = draft->required = model->required ? POOL_ROOM(pool, bool, points) : NULL;
    problem->value = draft->value = model->value ? POOL_ROOM(pool, int64_t, candidates) : NULL;
    problem->burden = draft->burden = model->burden ? POOL_ROOM(pool, int64_t, candidates) : NULL;
    problem->cost = draft->cost = model->cost ? POOL_ROOM(pool, uint8_t, candidates) : NULL;
    return !pool->failed;
}

static void copy_links(graph_t *graph, const graph_t *from, point_t p, const point_t *number) {
    link_t first = graph->first_link[number[p]];
    uint32_t degree = graph_degree(from, p);
    for (uint32_t i = 0; i < degree; i++)
        graph->other[first + i] = number[from->other[from->first_link[p] + i]];
    memcpy(graph->matrices + first, from->matrices + from->first_link[p], degree * sizeof *graph->matrices);
    links_sort(graph->other + first, graph->matrices + first, degree, 1);
}

bool problem_renumber(problem_t *problem, const problem_t *from, const point_t *number, fault_t *fault) {
    *problem = (problem_t){0};
    graph_t *graph = &problem->graph;
    uint32_t points = from->graph.points;
    uint32_t *counts = POOL_ROOM(&problem->pool, uint32_t, points);
    if (!counts) return false;
    for (point_t p = 0; p < points; p++) counts[number[p]] = graph_positions(&from->graph, p);
    if (!graph_open(graph, points, counts, 0, fault)) return false;
    for (point_t p = 0; p < points; p++) graph->first_link[number[p] + 1] = graph_degree(&from->graph, p);
    graph_share_blocks(graph, &from->graph);
    draft_t draft;
    if (!graph_open_links(graph, fault)) return false;
    if (!draft_open(&draft, problem, from, points, graph_candidates(graph))) return false;
    for (point_t p = 0; p < points; p++) {
        draft_copy_point(&draft, number[p], graph->first_candidate[number[p]], from, p);
        copy_links(graph, &from->graph, p, number);
    }
    return true;
}
