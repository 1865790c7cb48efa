/* Where around its dot a label may stand, by --positions, and whether it has a leader there, by
 * --leader-after. */
#pragma once

#include "labels/shape.h"
#include "scene/scene.h"

/* How many positions a label with leaders has, of which it needs none: those of the user's list, or else all
 * standard ones. */
static inline uint32_t sides_count(const layout_t *layout) {
    if (layout->positions.is_list) return layout->positions.count;
    return layout->leaders > 0 ? CENTRE + 1 : USUAL_POSITIONS;
}

/* Whether a label with this box may be centred on its dot. Among bubbles, which each have a size of their
 * own, it must fit into its own, unless it has no other position. So must any label that was not asked to be
 * centred. */
bool sides_allow_centre(const scene_t *scene, point_t point, box_t box);

/* The first position of the list on whose side of the dot the box lies, or HIDDEN. A label is to the E if all
 * of it is east of the dot, and to the NE if all is also north. A list of only C leaves all sides open. */
position_t sides_find(const positions_t *list, vertex_t dot, box_t box);

/* For a shape beside a dot: returns false if it is on no side that is open to it. Else it gets or loses its
 * leader, if --leader-after is given. */
bool sides_admit(const scene_t *scene, point_t point, label_shape_t *shape);
