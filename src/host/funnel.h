/* Bytes between rank 0 and each other rank in turn, in pieces of a bounded size: for a file that only rank 0
 * reads or writes. The functions are collective, and take NULL for a process that is alone. */
#pragma once

#include "parallel/cluster.h"

/* One end of a funnel. `move` fills or takes the next `size` bytes. It cannot stop the funnel, so it notes a
 * failure for later. */
typedef struct {
    void (*move)(void *owner, void *bytes, size_t size);
    void *owner;
} funnel_end_t;

/* Each rank but 0 sends `size` bytes from `own`, which rank 0 gives to `root`. */
void funnel_to_root(cluster_t *cluster, uint64_t size, funnel_end_t own, funnel_end_t root);

/* Each rank but 0 gets `size` bytes, which rank 0 takes from `root`. */
void funnel_from_root(cluster_t *cluster, void *bytes, size_t size, funnel_end_t root);
