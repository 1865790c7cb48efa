/* One scene from its layers. */
#pragma once

#include "scene/subjects.h"

/* The scene has its frame and its complete layers, and gets a point for each of their `subjects`. Every label
 * of an earlier layer has a higher priority than any of a later one. */
bool scene_gather_layers(scene_t *scene, const subjects_t *subjects, fault_t *fault);
