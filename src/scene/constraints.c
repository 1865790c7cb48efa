#include "scene/constraints.h"

#include <string.h>

#include "base/order.h"
#include "base/rng.h"

bool scene_set_priorities(scene_t *scene, const double *priorities) {
    constraints_t *constraints = &scene->constraints;
    if (!constraints->priority) constraints->priority = POOL_ROOM(&scene->pool, double, scene->points);
    if (!constraints->priority) return false;
    memcpy(constraints->priority, priorities, scene->points * sizeof *priorities);
    constraints->rank = NULL;
    return true;
}

bool scene_list_requirements(const scene_t *scene, const bool **required, pool_t *pool) {
    *required = scene->constraints.required;
    if (!scene->constraints.pin) return true;
    bool *listed = POOL_ROOM(pool, bool, scene->points);
    for (point_t p = 0; listed && p < scene->points; p++) listed[p] = scene_requires(scene, p);
    *required = listed;
    return listed != NULL;
}

uint64_t scene_constraint_terms(const scene_t *scene, bool precedence) {
    const constraints_t *constraints = &scene->constraints;
    uint64_t sum = 0;
    for (point_t p = 0; p < scene->points; p++) {
        uint64_t hash = rng_mix(scene->order.first_number + scene_number(scene, p));
        hash = rng_mix(hash + key_of_real(constraints->weight ? constraints->weight[p] : 1));
        if (precedence && constraints->priority) hash = rng_mix(hash + key_of_real(constraints->priority[p]));
        sum += rng_mix(hash + (precedence && scene_requires(scene, p)));
    }
    return sum;
}

bool scene_rank_priorities(scene_t *scene) {
    const double *priority = scene->constraints.priority;
    if (!priority || scene->constraints.rank) return true;
    pool_t scratch = {0};
    uint32_t *rank = POOL_ROOM(&scene->pool, uint32_t, scene->points);
    keyed_t *order = POOL_ROOM(&scratch, keyed_t, 2 * (size_t)scene->points);
    bool ok = rank && order;
    for (point_t p = 0; ok && p < scene->points; p++) order[p] = (keyed_t){key_of_real(priority[p]), p};
    if (ok) order = order_by_keys(order, order + scene->points, scene->points);
    for (uint32_t i = 0; ok && i < scene->points; i++) {
        bool tied = i > 0 && order[i].key == order[i - 1].key;
        rank[order[i].number] = tied ? rank[order[i - 1].number] : i;
    }
    if (ok) scene->constraints.rank = rank;
    pool_release(&scratch);
    return ok;
}
