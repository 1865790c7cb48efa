/* What a layer has to label: each feature as a point, an area or a line. */
#pragma once

#include "scene/scene.h"

/* Starts as {0}. They are in the order of their features, and each feature has at least one. */
typedef struct {
    feature_part_t *items; /* malloc'd */
    size_t count, room;
} feature_parts_t;

bool feature_parts_add(feature_parts_t *feature_parts, feature_part_t part);

/* Makes a feature part of each feature. One with shapes gets its site at the middle of the largest, if that
 * reaches into `shown`, and loses its flaw. A line's feature part has its feature's shapes, until
 * merged_lines_make. `gis` may be NULL if there are no areas. */
bool feature_parts_locate(feature_parts_t *feature_parts, layer_t *layer, label_kind_t wanted, box_t shown,
                          const gis_module_t *gis, int threads);
