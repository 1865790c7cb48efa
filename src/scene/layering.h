/* One scene from its layers. */
#pragma once

#include "scene/feature_parts.h"

/* The scene has its frame and its complete layers, and gets a point for each of their `feature_parts`. Every
 * label of an earlier layer has a higher priority than any of a later one. */
bool scene_gather_layers(scene_t *scene, const feature_parts_t *feature_parts, fault_t *fault);
