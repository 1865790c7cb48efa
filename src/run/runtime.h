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
} runtime_t;

static inline const setting_value_t *runtime_option(const runtime_t *runtime, option_t option) {
    return runtime->options.value + option;
}

/* Under MPI only rank 0 touches files, and only it has the scene and the user's problem. */
static inline bool runtime_is_root(const runtime_t *runtime) {
    return !runtime->cluster || runtime->cluster->rank == 0;
}

/* Collective. Whether all ranks are well. If not, all get the first one's fault. */
static inline bool runtime_agree(runtime_t *runtime, bool ok) {
    return cluster_agree(runtime->cluster, ok, &runtime->fault) && ok;
}

/* Collective. From rank 0; does nothing without MPI. */
void runtime_broadcast(runtime_t *runtime, void *bytes, size_t size);

/* Fails if the options ask for kernels that this processor cannot run. */
bool runtime_context(runtime_t *runtime, context_t *context);

/* Binds the threads, until topology_unpin. */
void runtime_pin(runtime_t *runtime, int threads);
