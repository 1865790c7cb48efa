#include "zoom/planet.h"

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

static level_t floor_of(const planet_t *planet, point_t p) {
    double breadth = planet->candidates->sites[p].width + 2 * margin_of(planet->candidates, p);
    level_t level = planet->first;
    while (level < planet->never && WORLD_SIDE * level_scale(level) < breadth) level++;
    return level;
}

static spot_t spot_at(const planet_t *planet, const problem_t *problem, const tree_place_t *place) {
    const candidates_t *candidates = planet->candidates;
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
                    .floor = floor_of(planet, p),
                    .required = problem_requires(problem, p)};
}

static void list_places(planet_t *planet, const scene_t *scene, const problem_t *problem,
                        tree_place_t *places, int threads) {
    for (point_t p = 0; p < scene->points; p++) {
        planet->spot_of[p] = NO_SPOT;
        if (!problem->usable[p] || floor_of(planet, p) == planet->never) continue;
        planet->margin = fmax(planet->margin, margin_of(planet->candidates, p));
        planet->has_required |= problem_requires(problem, p);
        places[planet->count++].point = p;
    }
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t s = 0; s < planet->count; s++) {
        vertex_t at = mercator_project(scene->origin[places[s].point]);
        places[s] = (tree_place_t){{at.x, at.y}, places[s].point};
    }
}

static bool plant_spots(planet_t *planet, const problem_t *problem, tree_place_t *places, int threads) {
    planet->spots = POOL_ROOM(&planet->pool, spot_t, planet->count);
    planet->level = POOL_ROOM(&planet->pool, level_t, planet->count);
    if (planet->pool.failed || !tree_open(&planet->tree, places, planet->count, threads)) return false;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t s = 0; s < planet->count; s++) {
        planet->spots[s] = spot_at(planet, problem, places + s);
        planet->spot_of[places[s].point] = s;
        tree_set_site(&planet->tree, s, planet->spots[s].site);
        planet_put(planet, (label_t){s, planet->never, HIDDEN}, 0);
    }
    tree_complete(&planet->tree);
    return true;
}

bool planet_build(planet_t *planet, const scene_t *scene, const candidates_t *candidates,
                  const problem_t *problem, int threads) {
    *planet = (planet_t){.candidates = candidates,
                         .first = scene->zoom.first,
                         .never = (level_t)(scene->zoom.last + 1),
                         .ranked = problem->rank != NULL};
    pool_t scratch = {0};
    tree_place_t *places = POOL_ROOM(&scratch, tree_place_t, scene->points);
    planet->spot_of = POOL_ROOM(&planet->pool, uint32_t, scene->points);
    bool ok = places && planet->spot_of;
    if (ok) list_places(planet, scene, problem, places, threads);
    if (ok) ok = plant_spots(planet, problem, places, threads);
    pool_release(&scratch);
    return ok;
}

void planet_free(planet_t *planet) {
    pool_release(&planet->tree.pool);
    pool_release(&planet->pool);
    *planet = (planet_t){0};
}

double planet_value(const planet_t *planet) {
    double value = 0;
    for (uint32_t s = 0; s < planet->count; s++)
        value += (double)planet->spots[s].weight * (planet->never - planet->level[s]);
    return value;
}
