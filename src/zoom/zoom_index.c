#include "zoom/zoom_index.h"

#include <float.h>
#include <stdlib.h>

#include "base/rng.h"
#include "geometry/mercator.h"

/* The upper bits of a positive number, which sort as it does. */
static uint32_t coarse(double number, int bits) {
    float single = (float)fmin(number, FLT_MAX);
    uint32_t word = 0;
    memcpy(&word, &single, sizeof word);
    return word >> (31 - bits);
}

/* From 2 up to 2^64, the first two bits of a float's exponent are the same, and so are left out. */
static uint32_t turn_of(int64_t weight, site_t site, uint64_t number) {
    enum { WEIGHT_BITS = 11, SIZE_BITS = 11, CHANCE_BITS = 32 - WEIGHT_BITS - SIZE_BITS };
    uint32_t turn = coarse((double)weight + 2, WEIGHT_BITS + 2) % (1U << WEIGHT_BITS);
    turn = turn << SIZE_BITS | coarse(1 / (site.width * site.height), SIZE_BITS);
    return turn << CHANCE_BITS | (uint32_t)(rng_mix(number) >> (64 - CHANCE_BITS));
}

/* How much further than its size a point's label may reach, or its symbol. */
static double margin_of(const candidates_t *candidates, point_t p) {
    return fmax(candidates->offset, 0.75 * candidates_symbol(candidates, p)) + candidates->padding;
}

bool zoom_fits_world(const candidates_t *candidates, point_t point, level_t level) {
    return candidates->sites[point].width + 2 * margin_of(candidates, point) <=
           WORLD_SIDE * level_scale(level);
}

static level_t floor_of(const zoom_rules_t *rules, const candidates_t *candidates, point_t p) {
    level_t level = rules->first;
    while (level < rules->never && !zoom_fits_world(candidates, p, level)) level++;
    return level;
}

bool zoom_may_label(const zoom_rules_t *rules, const candidates_t *candidates, point_t point) {
    return candidates->usable[point] && zoom_fits_world(candidates, point, rules->never - 1);
}

vertex_t zoom_place(const zoom_points_t *points, point_t point) {
    const site_t *site = points->candidates->sites + point;
    return points->origin ? mercator_project(points->origin[point]) : (vertex_t){site->x, site->y};
}

zoom_rules_t zoom_rules_for(const zoom_points_t *points, zoom_t zoom) {
    const candidates_t *candidates = points->candidates;
    zoom_rules_t rules = {
        .first = zoom.first, .never = (level_t)(zoom.last + 1), .ranked = points->priority != NULL};
    for (point_t p = 0; p < candidates->points; p++) {
        if (!zoom_may_label(&rules, candidates, p)) continue;
        site_t site = candidates->sites[p];
        rules.margin = fmax(rules.margin, margin_of(candidates, p));
        rules.largest = (vertex_t){fmax(rules.largest.x, site.width), fmax(rules.largest.y, site.height)};
        rules.has_required |= points->required && points->required[p];
    }
    return rules;
}

static spot_t spot_at(const zoom_rules_t *rules, const zoom_points_t *points, const tree_place_t *place) {
    const candidates_t *candidates = points->candidates;
    point_t p = place->point;
    site_t site = {place->at[0], place->at[1], candidates->sites[p].width, candidates->sites[p].height};
    double symbol = candidates_symbol(candidates, p) / 2 + candidates->padding;
    int64_t weight = points->weight ? points->weight[p] : 1;
    return (spot_t){.site = site,
                    .priority = points->priority ? points->priority[p] : 0,
                    .weight = weight,
                    .turn = turn_of(weight, site, points->number ? points->number[p] : p),
                    .point = p,
                    .symbol = candidates->symbols_conflict ? (float)symbol : 0,
                    .position = HIDDEN,
                    .usable = (uint8_t)candidates->usable[p],
                    .floor = floor_of(rules, candidates, p),
                    .required = points->required && points->required[p]};
}

static void find_places(const zoom_index_t *zoom_index, const zoom_points_t *points, const point_t *listed,
                        tree_place_t *places, int threads) {
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        point_t p = listed[s];
        vertex_t at = zoom_place(points, p);
        places[s] = (tree_place_t){{at.x, at.y}, p};
    }
}

bool zoom_index_reserve(zoom_index_t *zoom_index, size_t spots) {
    if (spots <= zoom_index->spot_room) return true;
    if (spots > SIZE_MAX / sizeof(spot_t)) return false;
    spot_t *moved = realloc(zoom_index->spots, spots * sizeof *moved);
    if (!moved) return false;
    zoom_index->spots = moved;
    level_t *level = realloc(zoom_index->level, spots * sizeof *level);
    if (!level) return false;
    zoom_index->level = level;
    zoom_index->spot_room = spots;
    return true;
}

static bool plant_spots(zoom_index_t *zoom_index, const zoom_points_t *points, tree_place_t *places,
                        int threads) {
    size_t count = zoom_index->count;
    if (!zoom_index_reserve(zoom_index, count + 1)) return false;
    memory_prefer_huge_pages(zoom_index->spots, count * sizeof *zoom_index->spots);
    if (!tree_open(&zoom_index->tree, places, zoom_index->count, zoom_index->room, threads)) return false;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        zoom_index->spots[s] = spot_at(&zoom_index->rules, points, places + s);
        tree_set_site(&zoom_index->tree, s, zoom_index->spots[s].site);
        zoom_index_put(zoom_index, (zoom_label_t){s, zoom_index->rules.never, HIDDEN}, 0);
    }
    tree_complete(&zoom_index->tree);
    return true;
}

static bool plant_tile(zoom_index_t *zoom_index, const zoom_points_t *points, const zoom_tile_t *tile,
                       int threads) {
    zoom_index->count = tile->count;
    zoom_index->room = tile->room;
    zoom_index->room.x0 = fmax(tile->room.x0, 0);
    zoom_index->room.x1 = fmin(tile->room.x1, WORLD_SIDE);
    pool_t scratch = {0};
    tree_place_t *places = POOL_ROOM(&scratch, tree_place_t, tile->count);
    if (places) find_places(zoom_index, points, tile->points, places, threads);
    bool ok = places && plant_spots(zoom_index, points, places, threads);
    pool_release(&scratch);
    return ok;
}

bool zoom_index_build_tile(zoom_index_t *zoom_index, const zoom_points_t *points, zoom_rules_t rules,
                           const zoom_tile_t *tile, int threads) {
    *zoom_index = (zoom_index_t){.candidates = points->candidates, .rules = rules};
    /* Room that stays untouched costs nothing, and moving the spots does. */
    size_t likely_ghosts = (size_t)tile->count / 4 + 1;
    return zoom_index_reserve(zoom_index, tile->count + likely_ghosts) &&
           plant_tile(zoom_index, points, tile, threads);
}

/* The list of the points with a spot borrows the room of `spot_of`, and is read before that is written. */
bool zoom_index_build(zoom_index_t *zoom_index, const zoom_points_t *points, zoom_rules_t rules,
                      int threads) {
    const candidates_t *candidates = points->candidates;
    *zoom_index = (zoom_index_t){.candidates = candidates, .rules = rules};
    point_t *listed = zoom_index->spot_of = POOL_ROOM(&zoom_index->pool, uint32_t, candidates->points);
    if (!listed) return false;
    zoom_tile_t whole = {.points = listed, .room = EVERYWHERE};
    for (point_t p = 0; p < candidates->points; p++)
        if (zoom_may_label(&rules, candidates, p)) listed[whole.count++] = p;
    if (!plant_tile(zoom_index, points, &whole, threads)) return false;
    for (point_t p = 0; p < candidates->points; p++) zoom_index->spot_of[p] = NO_SPOT;
    for (uint32_t s = 0; s < zoom_index->count; s++) zoom_index->spot_of[zoom_index->spots[s].point] = s;
    return true;
}

bool zoom_index_of_placed(zoom_index_t *zoom_index, const zoom_points_t *points, zoom_t zoom,
                          const placed_t *placed, int threads) {
    if (!zoom_index_build(zoom_index, points, zoom_rules_for(points, zoom), threads)) return false;
    for (uint32_t s = 0; s < zoom_index->count; s++) {
        placed_traits_t traits = placed->traits[zoom_index->spots[s].point];
        if (traits.shown && traits.level < zoom_index->rules.never)
            zoom_index_put(zoom_index, (zoom_label_t){s, traits.level, traits.position}, 0);
    }
    tree_refresh(&zoom_index->tree, 1);
    return true;
}

void zoom_index_free(zoom_index_t *zoom_index) {
    free(zoom_index->spots);
    free(zoom_index->level);
    for (size_t i = 0; i < GHOST_TREES; i++) pool_release(&zoom_index->ghost_trees[i].tree.pool);
    pool_release(&zoom_index->tree.pool);
    pool_release(&zoom_index->pool);
    *zoom_index = (zoom_index_t){0};
}

int64_t zoom_index_value(const zoom_index_t *zoom_index) {
    int64_t value = 0;
    for (uint32_t s = 0; s < zoom_index->count; s++)
        value += zoom_index->spots[s].weight * (zoom_index->rules.never - zoom_index->level[s]);
    return value;
}
