/* The steps from features to a page, which files and arrays share. */
#pragma once

#include "base/context.h"
#include "scene/scene.h"

/* For features that have their sizes: sorts them and lays them out, among earlier labels and obstacles. */
bool scene_make_page(scene_t *scene, const scene_options_t *options, const context_t *context);

/* Tells of the rows that can have no label. */
void scene_tell_of_flaws(const scene_t *scene, const context_t *context);
