/* Placed labels, the one result of a run on a map: each label's shape, leader and first level, or that it is
 * hidden. They need nothing of the search that found them. */
#pragma once

#include "labels/shape.h"
#include "scene/scene.h"

typedef struct {
    position_t position;
    uint8_t cost;
    level_t level; /* of a web map, from which it is shown */
    bool shown : 1, has_leader : 1, stacked : 1;
    bool overlapped : 1; /* as the verifier found */
} placed_traits_t;

/* Arrays are per point of the scene. A web map's boxes are relative to their points. */
typedef struct {
    uint32_t points;
    placed_traits_t *traits; /* NULL until they are opened */
    box_t *box;
    vertex_t *leader_end;    /* at the label; NULL if no label may have a leader */
    const ribbon_t **ribbon; /* NULL in a scene without layers */
    pool_t pool;
} placed_t;

/* With every label hidden. placed_free is
 * safe after a failure, and on {0}. */
bool placed_open(placed_t *placed, const scene_t *scene);
void placed_free(placed_t *placed);

/* Shows a label, with its leader to the nearest point of its box. Its ribbon is borrowed. */
static inline void placed_show(placed_t *placed, const scene_t *scene, point_t point,
                               const label_shape_t *shape) {
    placed->traits[point] = (placed_traits_t){.position = shape->position,
                                              .cost = shape->cost,
                                              .shown = true,
                                              .has_leader = shape->has_leader,
                                              .stacked = shape->stacked};
    placed->box[point] = shape->box;
    if (placed->ribbon) placed->ribbon[point] = shape->ribbon;
    if (shape->has_leader) placed->leader_end[point] = box_nearest(shape->box, scene_dot(scene, point));
}

/* For a web map. `level` is per point. */
static inline void placed_set_levels(placed_t *placed, const level_t *level) {
    for (point_t p = 0; p < placed->points; p++) placed->traits[p].level = level[p];
}

static inline bool placed_is_shown(const placed_t *placed, point_t point) {
    return placed->traits[point].shown;
}

/* Of a shown label. */
static inline label_shape_t placed_shape(const placed_t *placed, point_t point) {
    placed_traits_t traits = placed->traits[point];
    return (label_shape_t){.box = placed->box[point],
                           .position = traits.position,
                           .has_leader = traits.has_leader,
                           .stacked = traits.stacked,
                           .cost = traits.cost,
                           .ribbon = placed->ribbon ? placed->ribbon[point] : NULL};
}

/* Of a label that has one. */
static inline segment_t placed_leader(const placed_t *placed, const scene_t *scene, point_t point) {
    return (segment_t){scene_dot(scene, point), placed->leader_end[point]};
}

/* Whether it is hidden, or at least on a web map's first level. */
static inline bool placed_is_ever_hidden(const placed_t *placed, const scene_t *scene, point_t point) {
    return !placed_is_shown(placed, point) || placed->traits[point].level > scene->page.zoom.first;
}
