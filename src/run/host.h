/* What a run has from the program that it is in: options, processors, other ranks, and ways to talk back. */
#pragma once

#include "base/context.h"
#include "parallel/cluster.h"
#include "parallel/topology.h"
#include "run/options.h"

typedef struct {
    options_t options;
    fault_t fault;
    topology_t topology;
    cluster_t *cluster; /* NULL without MPI */
    double startup;     /* seconds that MPI took to start, until a run has counted them */
    atomic_bool stop, checkpoint;
    placard_progress_fn *on_progress;
    placard_notice_fn *on_notice;
    void *progress_user, *notice_user;
} host_t;

static inline const setting_value_t *host_option(const host_t *host, option_t option) {
    return host->options.value + option;
}

/* Under MPI only rank 0 touches files, and only it has the scene and the user's problem. */
static inline bool host_is_root(const host_t *host) {
    return !host->cluster || host->cluster->rank == 0;
}

/* Collective. Whether all ranks are well. If not, all get the first one's fault. */
static inline bool host_agree(host_t *host, bool ok) {
    return cluster_agree(host->cluster, ok, &host->fault) && ok;
}

/* Collective. From rank 0; does nothing without MPI. */
void host_broadcast(host_t *host, void *bytes, size_t size);

/* Fails if the options ask for kernels that this processor cannot run. */
bool host_context(host_t *host, context_t *context);

/* Binds the threads, until topology_unpin. */
void host_pin(host_t *host, int threads);
