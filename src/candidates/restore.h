/* Between candidates and placed labels. */
#pragma once

#include "candidates/candidates.h"

/* Opens `placed`, and shows the labels of a choice. Their ribbons stay the candidates'. */
bool placed_from_choice(placed_t *placed, const scene_t *scene, const candidates_t *candidates,
                        const position_t *choice, int threads);

/* The greatest distance between two boxes' sides. */
double boxes_distance(box_t a, box_t b);

/* The point's candidate that is nearest to a box at this angle, which may be NaN; HIDDEN if it has none. A
 * usable one is preferred. */
position_t candidates_nearest(const candidates_t *candidates, point_t point, box_t box, double angle);

/* The candidate that is turned and bent as this ribbon is, wherever that was moved to; `nearest` if it is
 * one. HIDDEN if there is none. */
position_t candidates_bent_alike(const candidates_t *candidates, point_t point, const ribbon_t *ribbon,
                                 position_t nearest);

/* The usual position that has this box, of all 32; HIDDEN if none has. */
position_t candidates_position_of(const candidates_t *candidates, const scene_t *scene, point_t point,
                                  box_t box, bool stacked);

/* Shows a label of which a file gave the box, `has_leader`, `stacked` and perhaps the ribbon. It gets the
 * position that it has, and the cost of its `nearest` candidate. Without a ribbon, it takes that candidate's
 * if that fits. A ribbon is moved into the box. Returns false if memory runs out. */
bool restore_label(placed_t *placed, const scene_t *scene, const candidates_t *candidates, point_t point,
                   label_shape_t stored, position_t nearest);

/* The argument of placard_load_start. The scene is left as it is if a box is bad. */
bool start_from_boxes(scene_t *scene, const double *boxes, fault_t *fault);
