/* Keeping the view of an earlier run, so that an edit to the data does not move every point. */
#pragma once

#include "geometry/projection.h"
#include "scene/lockstep.h"

#define SAME_PLACE 0.004 /* page units, on a fitted map */

/* A point, and where it stood on the earlier page. */
typedef struct {
    vertex_t at, earlier;
} anchor_t;

typedef struct {
    anchor_t *items; /* malloc'd */
    size_t count, room;
    lockstep_t *lockstep; /* with the parts that have the map's other anchors, or NULL */
} anchors_t;

/* Leaves out one with a NaN. */
bool anchors_add(anchors_t *anchors, vertex_t at, vertex_t earlier);

/* `fitted` puts `extent` into the frame. If the earlier scale and shift can be told from the anchors, and
 * still hold all of the extent, it gets those. The anchors and the extent are projected but not yet scaled.
 * Returns whether it did. */
bool view_keep_scale(projection_t *fitted, const anchors_t *anchors, box_t extent, box_t frame, bool stretch);

/* Before that, with anchors in degrees: moves the centre of a built-in projection to where it was earlier, if
 * that is near. */
void view_keep_centre(projection_t *projection, const anchors_t *anchors);
