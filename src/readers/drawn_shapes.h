/* --stroke on a map whose lines and areas are labelled at a point: its pictures draw them. */
#pragma once

#include "base/context.h"
#include "scene/scene.h"

/* For a complete scene without layers. It reads the scene's file once more, so that its labels owe nothing to
 * this. */
bool drawn_shapes_read(scene_t *scene, const scene_options_t *options, const context_t *context);
