#include "scene/constraints.h"

#include <stdlib.h>

#include "base/order.h"

static bool is_lower(const void *context, point_t first, point_t second) {
    const double *priorities = context;
    return priorities[first] < priorities[second];
}

bool scene_set_priorities(scene_t *scene, const double *priorities) {
    pool_t scratch = {0};
    uint32_t *rank = scene->constraints.rank;
    if (!rank) rank = POOL_ROOM(&scene->pool, uint32_t, scene->points);
    point_t *order = rank ? POOL_ROOM(&scratch, point_t, (size_t)scene->points + scene->points / 2) : NULL;
    if (!order) return false;
    for (point_t p = 0; p < scene->points; p++) order[p] = p;
    order_numbers(order, scene->points, order + scene->points, is_lower, priorities);
    for (uint32_t i = 0; i < scene->points; i++) {
        bool tied = i > 0 && priorities[order[i]] == priorities[order[i - 1]];
        rank[order[i]] = tied ? rank[order[i - 1]] : i;
    }
    scene->constraints.rank = rank;
    pool_release(&scratch);
    return true;
}
