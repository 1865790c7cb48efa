/* What making a scene asks of the host, which has the files. */
#pragma once

#include "base/context.h"
#include "scene/scene.h"

/* Reads the placements that the options name as a start, and matches their rows with the scene's points. */
bool host_read_start(scene_t *scene, const scene_options_t *options, const context_t *context);
/* Reads the files of obstacles that the options name onto the scene's page. */
bool host_read_obstacles(scene_t *scene, const scene_options_t *options, const context_t *context);
