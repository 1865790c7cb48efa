/* cluster_t over an MPI communicator. */
#pragma once

#include <mpi.h>
#include <pthread.h>

#include "parallel/cluster.h"
#include "parallel/topology.h"

typedef struct {
    cluster_t cluster;
    MPI_Comm comm;    /* a duplicate, so that messages never meet the caller's */
    pthread_t thread; /* the one that may call MPI */
    double next_poll;
    bool has_called_stop;
    MPI_Request requests[]; /* two for each rank */
} ranks_t;

/* Collective. Also tells `topology` which share of its node's cores this rank has. NULL on all ranks if one
 * is out of memory. */
cluster_t *ranks_open(MPI_Comm comm, topology_t *topology);

/* cluster_t's `search`. */
bool islands_search(cluster_t *cluster, runner_t *runner, const setting_value_t *migration, uint64_t seed,
                    observer_fn *observe, void *observer, traffic_t *traffic);
