#include "run/zoom.h"

#include <stdlib.h>
#include <string.h>

#include "mosaic/tiled_levels.h"
#include "run/progress.h"
#include "run/tiled.h"
#include "split/review.h"

static void observe(void *observer, int64_t value) {
    run_t *run = observer;
    run->result->tally.score.value = value;
    progress_observe(run, NULL, false);
}

static levels_search_t plan_search(run_t *run) {
    static const uint64_t by_effort[] = {0, 17, 200};
    return (levels_search_t){.seed = run->seed,
                             .wanderings = by_effort[run->job.effort],
                             .endless = run->job.endless,
                             .started = run->started,
                             .deadline = run->last_deadline,
                             .stop = &run->runtime->stop,
                             .observe = observe,
                             .observer = run};
}

/* With every label hidden. */
static bool open_levels(result_t *result, const scene_t *scene) {
    result->level = malloc((size_t)scene->points + 1);
    if (result->level) memset(result->level, scene->page.zoom.last + 1, scene->points);
    return result->level != NULL;
}

static bool place_labels(run_t *run) {
    result_t *result = run->result;
    const zoom_index_t *index = &result->zoom_index;
    result->choice = malloc((size_t)result->points + 1);
    if (!result->choice || !open_levels(result, &run->instance->scene)) return false;
    memset(result->choice, HIDDEN, result->points);
    for (uint32_t s = 0; s < index->count; s++) {
        result->choice[index->spots[s].point] = index->spots[s].position;
        result->level[index->spots[s].point] = index->level[s];
    }
    return result_place_choice(result, run->instance, &run->context);
}

bool run_search_levels(run_t *run) {
    const scene_t *scene = &run->instance->scene;
    if (cluster_ranks(run->runtime->cluster) > 1)
        notify(&run->context, "without --split, --zoom uses the threads of rank 0 and no other rank");
    zoom_points_t points = result_zoom_points(run->result, scene);
    levels_search_t search = plan_search(run);
    mosaic_t mosaic;
    bool ok = mosaic_of_whole(&mosaic, &points, zoom_rules_for(&points, scene->page.zoom), &run->context);
    double began = clock_now();
    if (ok) ok = levels_search(&search, &mosaic);
    run->search_seconds = clock_now() - began;
    run->finished = search.finished;
    if (ok) {
        run->result->zoom_index = mosaic.tiles->index;
        mosaic.tiles->index = (zoom_index_t){0};
    }
    mosaic_free(&mosaic);
    return ok && place_labels(run);
}

static void count_levels(result_t *result) {
    const share_t *home = &result->tiled.home;
    int64_t coming[LAST_LEVEL + 1] = {0};
    for (point_t p = 0; p < home->scene.points; p++)
        if (home->choice[p] != HIDDEN) coming[home->level[p]]++;
    cluster_sum(result->tiled.cluster, coming, LAST_LEVEL + 1);
    for (int level = 0; level <= LAST_LEVEL; level++) result->coming[level] = (uint64_t)coming[level];
}

bool run_search_tiled_levels(run_t *run) {
    result_t *result = run->result;
    tiled_map_t *map = &result->tiled;
    if (!runtime_agree(run->runtime, open_levels(result, &map->home.scene))) return false;
    map->home.level = result->level;
    levels_search_t search = plan_search(run);
    runtime_broadcast(run->runtime, &search.wanderings, sizeof search.wanderings);
    runtime_broadcast(run->runtime, &search.endless, sizeof search.endless);
    double began = clock_now();
    if (!tiled_levels_search(map, &search, &run->context)) return false;
    run->search_seconds = clock_now() - began;
    run->finished = search.finished;
    if (cluster_total(map->cluster, atomic_load(search.stop))) atomic_store(&run->runtime->stop, true);
    if (!review_verify(map, &result->tally, &run->context)) return false;
    count_levels(result);
    run->peak_bytes = (double)memory_peak();
    cluster_widen(map->cluster, &run->peak_bytes, 1);
    return run_finish_tiled(run);
}
