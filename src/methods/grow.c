#include "methods/grow.h"

bool grower_open(grower_t *grower, const graph_t *graph) {
    grower->conflicts = POOL_ARRAY(&grower->pool, uint32_t, graph->points);
    grower->met = POOL_ROOM(&grower->pool, point_t, graph->points + 1);
    return !grower->pool.failed;
}

void grower_free(grower_t *grower) {
    pool_release(&grower->pool);
}

uint32_t grower_gather(grower_t *grower, const graph_t *graph, growth_t growth, point_t seed, uint32_t size,
                       point_t *points) {
    point_t *met = grower->met; /* those gathered, then the paper's list L in the order of meeting */
    uint32_t *conflicts = grower->conflicts, count = 0, end = 1;
    conflicts[met[0] = seed] = 1;
    for (; count < size && count < end; count++) {
        uint32_t best = count;
        for (uint32_t i = count + 1; growth == GROW_CONFLICTS && i < end; i++)
            best = conflicts[met[i]] > conflicts[met[best]] ? i : best;
        point_t p = met[best];
        memmove(met + count + 1, met + count, (best - count) * sizeof *met);
        points[count] = met[count] = p;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = met[end] = graph->other[link];
            end += conflicts[q] == 0;
            conflicts[q] += graph_link_conflicts(graph, p, link);
        }
    }
    for (uint32_t i = 0; i < end; i++) conflicts[met[i]] = 0;
    points_sort(points, count);
    return count;
}
