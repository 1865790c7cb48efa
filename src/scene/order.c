#include "scene/order.h"

#include <math.h>
#include <stdlib.h>

enum { FEW_POINTS = 20000 }; /* that fit in the cache as they are */

static box_t site_box(const void *sites, uint32_t point) {
    site_t site = ((const site_t *)sites)[point];
    return isnan(site.x) ? BOX_EMPTY : (box_t){site.x, site.y, site.x, site.y};
}

static inline void permute(const scene_t *map, void *array, size_t size, char *spare, int threads) {
    if (!array) return;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (size_t p = 0; p < map->points; p++)
        memcpy(spare + p * size, (char *)array + map->number[p] * size, size);
    memcpy(array, spare, map->points * size);
}

bool scene_sort(scene_t *map, int threads) {
    if (!map->sites || map->points <= FEW_POINTS) return true;
    boxtree_t tree = {0};
    map->number = POOL_ROOM(&map->pool, uint32_t, map->points);
    map->point_at = POOL_ROOM(&map->pool, point_t, map->points);
    bool ok = !map->pool.failed && boxtree_build(&tree, map->points, site_box, map->sites, threads);
    if (ok) memcpy(map->number, tree.item, map->points * sizeof *map->number);
    boxtree_free(&tree);
    pool_t scratch = {0};
    char *spare = ok ? (char *)POOL_ROOM(&scratch, site_t, map->points) : NULL;
    if (!spare) return false;
    for (point_t p = 0; p < map->points; p++) map->point_at[map->number[p]] = p;
    permute(map, map->sites, sizeof *map->sites, spare, threads);
    permute(map, map->table.row, sizeof *map->table.row, spare, threads);
    permute(map, map->flaw, sizeof *map->flaw, spare, threads);
    permute(map, map->font_size, sizeof *map->font_size, spare, threads);
    permute(map, map->feature_id, sizeof *map->feature_id, spare, threads);
    pool_release(&scratch);
    return true;
}

bool map_unsort_problem(const scene_t *map, const problem_t *problem, problem_t *copy, fault_t *fault) {
    const graph_t *from = &problem->graph;
    graph_t *graph = &copy->graph;
    if (!problem_open(copy, map->points, NULL, map->candidates.positions, fault) ||
        !problem_set_preferences(copy, problem->cost != NULL))
        return false;
    copy->objective = problem->objective;
    copy->weight_scale = problem->weight_scale;
    copy->weight = problem->weight ? POOL_ROOM(&copy->pool, uint32_t, map->points) : NULL;
    for (point_t p = 0; p < map->points; p++) graph->first_link[map->number[p] + 1] = graph_degree(from, p);
    if (copy->pool.failed || !graph_open_links(graph, fault)) return false;
    for (point_t p = 0; p < map->points; p++) {
        link_t first = graph->first_link[map->number[p]];
        copy->usable[map->number[p]] = problem->usable[p];
        if (problem->weight) copy->weight[map->number[p]] = problem->weight[p];
        for (uint32_t i = 0; i < graph_degree(from, p); i++) {
            graph->other[first + i] = map->number[from->other[from->first_link[p] + i]];
            graph->matrices[first + i] =
                from->matrices[from->first_link[p] + i]; /* sites have at most eight positions */
        }
        links_sort(graph->other + first, graph->matrices + first, graph_degree(from, p), 1);
    }
    return true;
}
