#include "split/tiled_map.h"

#include "candidates/surroundings.h"
#include "model/weights.h"

/* The dots of other points may be on other ranks, and are left to dots.h. */
static bool open_positions(share_t *home, const scene_t *scene, int threads) {
    surroundings_t surroundings;
    home->open = POOL_ROOM(&home->scene.pool, uint8_t, scene->points * share_mask_size(&scene->layout));
    bool ok = surroundings_open_without_dots(&surroundings, scene, threads) && home->open;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 4096)
    for (point_t p = 0; p < (ok ? scene->points : 0); p++)
        share_set_open_positions(home, p, surroundings_usable_positions(&surroundings, p));
    surroundings_free(&surroundings);
    return ok;
}

/* The scale is the one that the whole map would get: the finest that any part needs beside the heaviest
 * weight.
 */
static void scale_weights(tiled_map_t *map) {
    const double *weights = map->home.scene.constraints.weight;
    size_t count = weights ? map->home.scene.points : 0;
    double heaviest = weights_heaviest(weights, count);
    cluster_widen(map->cluster, &heaviest, 1);
    map->weight_scale = weights_scale_for(map->objective, map->partition.points, heaviest, weights, count);
    cluster_widen(map->cluster, &map->weight_scale, 1);
    map->rounds_weights =
        cluster_total(map->cluster, weights_need_rounding(weights, count, map->weight_scale)) > 0;
}

bool tiled_map_open(tiled_map_t *map, const scene_t *scene, position_t *choice, const context_t *context) {
    map->home = share_of_scene(scene);
    map->home.choice = memset(choice, HIDDEN, scene->points);
    if (!cluster_agree(map->cluster, open_positions(&map->home, scene, context->threads), context->fault))
        return false;
    if (!partition_draw(&map->partition, &map->home, map->objective, map->cluster, context)) return false;
    scale_weights(map);
    return true;
}

void tiled_map_free(tiled_map_t *map) {
    share_free(&map->home);
    partition_free(&map->partition);
    *map = (tiled_map_t){0};
}

bool share_candidates(candidates_t *candidates, const share_t *share) {
    *candidates = candidates_usual(&share->scene);
    mask_t *usable = POOL_ROOM(&candidates->pool, mask_t, candidates->points);
    for (point_t p = 0; usable && p < candidates->points; p++) usable[p] = share_open_positions(share, p);
    candidates->usable = usable;
    return usable != NULL;
}

bool tiled_map_add_values(const tiled_map_t *map, problem_t *problem, const share_t *excerpt,
                          fault_t *fault) {
    const double *weights = excerpt->scene.constraints.weight;
    bool rounded = false;
    problem->objective = map->objective;
    problem->weight_scale = map->weight_scale;
    if (weights && !problem_add_scaled_weights(problem, weights, false, &rounded, fault)) return false;
    return !map->has_preferences || problem_add_preferences(problem);
}
