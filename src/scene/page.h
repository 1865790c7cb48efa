/* Laying a scene out on its page: the frame, the projection, and how labels stand around points. */
#pragma once

#include "base/context.h"
#include "scene/options.h"
#include "scene/scene.h"

/* The sites are in the input's coordinates, and come out in page units. */
bool scene_lay_out(scene_t *scene, const scene_options_t *options, const context_t *context);
