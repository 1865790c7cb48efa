/* --start with earlier placements. */
#pragma once

#include "readers/placement_rows.h"
#include "scene/scene.h"

/* Gives the scene its start. */
bool earlier_take(scene_t *scene, placement_rows_t *rows, fault_t *fault);
