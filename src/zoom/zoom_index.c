#include "zoom/zoom_index.h"

#include <float.h>

#include "base/rng.h"
#include "geometry/mercator.h"

/* The upper bits of a positive number, which sort as it does. */
static uint64_t coarse(double number, int bits) {
    float single = (float)fmin(number, FLT_MAX);
    uint32_t word = 0;
    memcpy(&word, &single, sizeof word);
    return word >> (31 - bits);
}

static uint64_t turn_of(const problem_t *problem, point_t p, site_t site) {
    enum { CHANCE_BITS = 11, SIZE_BITS = 11, WEIGHT_BITS = TURN_PRECEDENCE_SHIFT - SIZE_BITS - CHANCE_BITS };
    uint64_t turn = problem_precedence(problem, p);
    turn = turn << WEIGHT_BITS | coarse((double)problem_weight(problem, p), WEIGHT_BITS);
    turn = turn << SIZE_BITS | coarse(1 / (site.width * site.height), SIZE_BITS);
    return turn << CHANCE_BITS | rng_mix(p) >> (64 - CHANCE_BITS);
}

/* How much further than its size a point's label may reach, or its symbol. */
static double margin_of(const candidates_t *candidates, point_t p) {
    return fmax(candidates->offset, 0.75 * candidates_symbol(candidates, p)) + candidates->padding;
}

static level_t floor_of(const zoom_index_t *zoom_index, point_t p) {
    double breadth = zoom_index->candidates->sites[p].width + 2 * margin_of(zoom_index->candidates, p);
    level_t level = zoom_index->first;
    while (level < zoom_index->never && WORLD_SIDE * level_scale(level) < breadth) level++;
    return level;
}

static spot_t spot_at(const zoom_index_t *zoom_index, const problem_t *problem, const tree_place_t *place) {
    const candidates_t *candidates = zoom_index->candidates;
    point_t p = place->point;
    site_t site = {place->at[0], place->at[1], candidates->sites[p].width, candidates->sites[p].height};
    double symbol = candidates->symbols_conflict ? candidates_padded_symbol(candidates, p).x1 : 0;
    return (spot_t){.site = site,
                    .turn = turn_of(problem, p, site),
                    .weight = problem_weight(problem, p),
                    .point = p,
                    .symbol = (float)symbol,
                    .position = HIDDEN,
                    .usable = (uint8_t)problem->usable[p],
                    .floor = floor_of(zoom_index, p),
                    .required = problem_requires(problem, p)};
}

static void list_places(zoom_index_t *zoom_index, const scene_t *scene, const problem_t *problem,
                        tree_place_t *places, int threads) {
    for (point_t p = 0; p < scene->points; p++) {
        zoom_index->spot_of[p] = NO_SPOT;
        if (!problem->usable[p] || floor_of(zoom_index, p) == zoom_index->never) continue;
        zoom_index->margin = fmax(zoom_index->margin, margin_of(zoom_index->candidates, p));
        zoom_index->has_required |= problem_requires(problem, p);
        places[zoom_index->count++].point = p;
    }
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        vertex_t at = mercator_project(scene->coordinates.origin[places[s].point]);
        places[s] = (tree_place_t){{at.x, at.y}, places[s].point};
    }
}

static bool plant_spots(zoom_index_t *zoom_index, const problem_t *problem, tree_place_t *places,
                        int threads) {
    zoom_index->spots = POOL_ROOM(&zoom_index->pool, spot_t, zoom_index->count);
    zoom_index->level = POOL_ROOM(&zoom_index->pool, level_t, zoom_index->count);
    if (zoom_index->pool.failed || !tree_open(&zoom_index->tree, places, zoom_index->count, threads))
        return false;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        zoom_index->spots[s] = spot_at(zoom_index, problem, places + s);
        zoom_index->spot_of[places[s].point] = s;
        tree_set_site(&zoom_index->tree, s, zoom_index->spots[s].site);
        zoom_index_put(zoom_index, (zoom_label_t){s, zoom_index->never, HIDDEN}, 0);
    }
    tree_complete(&zoom_index->tree);
    return true;
}

bool zoom_index_build(zoom_index_t *zoom_index, const scene_t *scene, const candidates_t *candidates,
                      const problem_t *problem, int threads) {
    *zoom_index = (zoom_index_t){.candidates = candidates,
                                 .first = scene->page.zoom.first,
                                 .never = (level_t)(scene->page.zoom.last + 1),
                                 .ranked = problem->rank != NULL};
    pool_t scratch = {0};
    tree_place_t *places = POOL_ROOM(&scratch, tree_place_t, scene->points);
    zoom_index->spot_of = POOL_ROOM(&zoom_index->pool, uint32_t, scene->points);
    bool ok = places && zoom_index->spot_of;
    if (ok) list_places(zoom_index, scene, problem, places, threads);
    if (ok) ok = plant_spots(zoom_index, problem, places, threads);
    pool_release(&scratch);
    return ok;
}

void zoom_index_free(zoom_index_t *zoom_index) {
    pool_release(&zoom_index->tree.pool);
    pool_release(&zoom_index->pool);
    *zoom_index = (zoom_index_t){0};
}

double zoom_index_value(const zoom_index_t *zoom_index) {
    double value = 0;
    for (uint32_t s = 0; s < zoom_index->count; s++)
        value += (double)zoom_index->spots[s].weight * (zoom_index->never - zoom_index->level[s]);
    return value;
}
