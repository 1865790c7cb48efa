/* A large map is held in the order of a space-filling curve, so that neighbours share cache lines in every
 * later step. Ten million points in random order take twice as long. Users see the input's order alone. */
#pragma once

#include "scene/scene.h"

/* Reorders what is known of a large map by then: its sites, flaws, font sizes, rows and feature ids. */
bool scene_sort(scene_t *scene, int threads);
