/* One output file from the pieces of all ranks, in their order. */
#pragma once

#include "io/sink.h"
#include "parallel/cluster.h"

/* Collective. `piece` is a sink in memory, and is discarded. `ok` says whether it is complete. The file has
 * rank 0's name for it, and is replaced atomically, as by any sink. */
bool together_write(sink_t *piece, bool ok, cluster_t *cluster, fault_t *fault);
