/* Each rank reads its own part of a CSV file of points. */
#pragma once

#include "parallel/cluster.h"
#include "readers/scene_read.h"

/* Collective. The scene gets this rank's rows, laid out as in the whole map. If the file cannot be read in
 * parts, `obstacle` says why on every rank, and the scene is left empty; otherwise it is NULL. */
bool part_read(scene_t *scene, const scene_options_t *options, cluster_t *cluster, const context_t *context,
               const char **obstacle);
