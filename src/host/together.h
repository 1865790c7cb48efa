/* One output file from the pieces of all ranks, in their order. No rank holds its piece in memory: rank 0
 * writes straight to the file, and each other rank to a spill file, which it then copies into place. Every
 * function here is collective, and takes NULL for a process that is alone. */
#pragma once

#include "io/sink.h"
#include "parallel/cluster.h"

/* The file has rank 0's name for it. After success, write the piece and call together_commit. */
bool together_open(sink_t *piece, const char *path, cluster_t *cluster, fault_t *fault);

/* `ok` says whether this rank's piece is complete. The file is replaced atomically, as by any sink. */
bool together_commit(sink_t *piece, bool ok, cluster_t *cluster, fault_t *fault);
