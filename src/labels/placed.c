#include "labels/placed.h"

bool placed_open(placed_t *placed, const scene_t *scene) {
    *placed = (placed_t){.points = scene->points};
    pool_t *pool = &placed->pool;
    placed->box = POOL_ROOM(pool, box_t, scene->points);
    if (scene->layout.leaders > 0) placed->leader_end = POOL_ROOM(pool, vertex_t, scene->points);
    if (scene->stack.layers) placed->ribbon = POOL_ARRAY(pool, const ribbon_t *, scene->points);
    if (!pool->failed) placed->traits = POOL_ARRAY(pool, placed_traits_t, scene->points);
    return !pool->failed;
}

void placed_free(placed_t *placed) {
    pool_release(&placed->pool);
    *placed = (placed_t){0};
}
