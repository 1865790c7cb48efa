/* A large map is held in the order of a space-filling curve, so that neighbours share cache lines in every
 * later step. Ten million points in random order take twice as long. Users see the input's order alone. */
#pragma once

#include "scene/scene.h"

/* Reorders what is known of a large map by then: its sites, flaws, font sizes, rows and feature ids. */
bool scene_sort(scene_t *map, int threads);

/* A point's place in the input, from 0, and the point at such a place. */
static inline uint32_t scene_number(const scene_t *map, point_t point) {
    return map->number ? map->number[point] : point;
}

static inline point_t scene_point_at(const scene_t *map, uint32_t number) {
    return map->point_at ? map->point_at[number] : number;
}

/* A copy of a sorted map's problem in the input's order. problem_free follows, even after a failure. */
bool map_unsort_problem(const scene_t *map, const problem_t *problem, problem_t *copy, fault_t *fault);
