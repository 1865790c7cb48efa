/* Verifying the conflicts between labels that different ranks hold. The page is cut into bands with like
 * numbers of labels, one for each rank. That is another division than the search's, and owes nothing to it.
 */
#pragma once

#include "base/context.h"
#include "labels/placed.h"
#include "parallel/cluster.h"

/* Collective. `placed` are the labels of this rank's rows. Fails unless all ranks' labels together have the
 * counts that are `claimed`. */
bool parts_verify(const placed_t *placed, const scene_t *scene, tally_t claimed, cluster_t *cluster,
                  const context_t *context);
