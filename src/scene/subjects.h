/* What a layer has to label: each feature as a point, an area or a line. */
#pragma once

#include "scene/scene.h"

/* Starts as {0}. They are in the order of their features, and each feature has at least one. */
typedef struct {
    subject_t *items; /* malloc'd */
    size_t count, room;
} subjects_t;

bool subjects_add(subjects_t *subjects, subject_t subject);

/* Makes a subject of each feature. One with shapes gets its site at the middle of the largest, if that
 * reaches into `shown`, and loses its flaw. A line's subject has its feature's shapes, until courses_lay.
 * `gis` may be NULL if there are no areas. */
bool subjects_locate(subjects_t *subjects, layer_t *layer, placement_t wanted, box_t shown,
                     const gis_module_t *gis, int threads);
