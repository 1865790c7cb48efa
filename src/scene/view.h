/* Keeping the view of an earlier run, so that an edit to the data does not move every point. */
#pragma once

#include "scene/scene.h"

#define SAME_PLACE 0.004 /* page units, on a fitted map */

/* If the earlier scale and shift can be told from the scene's earlier placements, and still hold all points,
 * sets them. The sites are projected but not yet scaled. */
void scene_keep_view(scene_t *scene, bool stretch);

/* Before that, with the sites still in degrees: moves the centre of a built-in projection to where the
 * earlier placements had it, if that is near. */
void scene_keep_centre(scene_t *scene);
