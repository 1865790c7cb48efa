/* --zoom: a scene for every scale of a web map. It has no page. Its sites are all at 0, 0, so that its boxes
 * are relative to their points, and its `origin` is in longitude and latitude. */
#pragma once

#include "base/context.h"
#include "scene/scene.h"

/* In place of scene_lay_out. */
bool web_map_lay_out(scene_t *scene, const scene_options_t *options, const context_t *context);

/* MapLibre's name for the part of a label at this position that is nearest to its point. */
const char *anchor_name(position_t standard);

/* Continues a hash with the places of the points, and for the first part of a map also with its levels. */
uint64_t web_map_fingerprint(const scene_t *scene, uint64_t hash, bool is_first);
