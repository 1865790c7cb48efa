#include "scene/sort.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/boxtree.h"

enum { FEW_POINTS = 20000 }; /* that fit in the cache as they are */

static box_t site_box(const void *sites, uint32_t point) {
    site_t site = ((const site_t *)sites)[point];
    return isnan(site.x) ? BOX_EMPTY : box_around(site.x, site.y);
}

static inline void permute(const scene_t *scene, void *array, size_t size, char *spare, int threads) {
    if (!array) return;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (size_t p = 0; p < scene->points; p++)
        memcpy(spare + p * size, (char *)array + scene->order.number[p] * size, size);
    memcpy(array, spare, scene->points * size);
}

bool scene_sort(scene_t *scene, int threads) {
    if (!scene->sites || scene->points <= FEW_POINTS) return true;
    boxtree_t tree = {0};
    scene->order.number = POOL_ROOM(&scene->pool, uint32_t, scene->points);
    scene->order.point_at = POOL_ROOM(&scene->pool, point_t, scene->points);
    bool ok = !scene->pool.failed && boxtree_build(&tree, scene->points, site_box, scene->sites, threads);
    if (ok) memcpy(scene->order.number, tree.item, scene->points * sizeof *scene->order.number);
    boxtree_free(&tree);
    pool_t scratch = {0};
    char *spare = ok ? (char *)POOL_ROOM(&scratch, site_t, scene->points) : NULL;
    if (!spare) return false;
    for (point_t p = 0; p < scene->points; p++) scene->order.point_at[scene->order.number[p]] = p;
    permute(scene, scene->sites, sizeof *scene->sites, spare, threads);
    permute(scene, scene->attributes.table.row, sizeof *scene->attributes.table.row, spare, threads);
    permute(scene, scene->flaw, sizeof *scene->flaw, spare, threads);
    permute(scene, scene->texts.font_size, sizeof *scene->texts.font_size, spare, threads);
    permute(scene, scene->attributes.feature_id, sizeof *scene->attributes.feature_id, spare, threads);
    pool_release(&scratch);
    return true;
}
