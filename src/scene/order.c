#include "scene/order.h"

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
        memcpy(spare + p * size, (char *)array + scene->number[p] * size, size);
    memcpy(array, spare, scene->points * size);
}

bool scene_sort(scene_t *scene, int threads) {
    if (!scene->sites || scene->points <= FEW_POINTS) return true;
    boxtree_t tree = {0};
    scene->number = POOL_ROOM(&scene->pool, uint32_t, scene->points);
    scene->point_at = POOL_ROOM(&scene->pool, point_t, scene->points);
    bool ok = !scene->pool.failed && boxtree_build(&tree, scene->points, site_box, scene->sites, threads);
    if (ok) memcpy(scene->number, tree.item, scene->points * sizeof *scene->number);
    boxtree_free(&tree);
    pool_t scratch = {0};
    char *spare = ok ? (char *)POOL_ROOM(&scratch, site_t, scene->points) : NULL;
    if (!spare) return false;
    for (point_t p = 0; p < scene->points; p++) scene->point_at[scene->number[p]] = p;
    permute(scene, scene->sites, sizeof *scene->sites, spare, threads);
    permute(scene, scene->table.row, sizeof *scene->table.row, spare, threads);
    permute(scene, scene->flaw, sizeof *scene->flaw, spare, threads);
    permute(scene, scene->font_size, sizeof *scene->font_size, spare, threads);
    permute(scene, scene->feature_id, sizeof *scene->feature_id, spare, threads);
    pool_release(&scratch);
    return true;
}
