/* What a `placard` handle holds, and the steps that the public functions share. */
#pragma once

#include <jansson.h>

#include "formats/checkpoint.h"
#include "parallel/cluster.h"
#include "parallel/topology.h"
#include "run/options.h"
#include "scene/order.h"

/* What is dropped when another problem is loaded. */
typedef struct {
    bool loaded, linked; /* a map gets its links only when something needs them */
    char *path;          /* of the input, or NULL */
    char *checked_path;  /* of the labeling, if placard_check read it */
    problem_t problem;
    scene_t map; /* has no geometry for a conflict graph */

    uint64_t fingerprint; /* 0 until it is needed */
    double seconds;       /* that loading took, until a run has counted them */
    position_t *choice;   /* NULL until there is a labeling */
    tally_t tally;
    trace_t trace;
    json_t *report;
    char *report_text;
} instance_t;

struct placard {
    options_t options;
    instance_t instance;
    fault_t fault;
    topology_t topology;
    cluster_t *cluster; /* NULL without MPI */
    double startup;     /* seconds that MPI took to start, until a run has counted them */
    atomic_bool stop, checkpoint;
    placard_progress_fn *on_progress;
    placard_notice_fn *on_notice;
    void *progress_user, *notice_user;
};

/* A public function starts with `handle && handle_begin(handle) && ...` and returns handle_end of the
 * outcome. */
bool handle_begin(placard *handle);
placard_status handle_end(placard *handle, bool ok);

/* Under MPI only rank 0 touches files. */
static inline bool handle_is_root(const placard *handle) {
    return !handle->cluster || handle->cluster->rank == 0;
}

/* Whether all ranks are well. If not, all get the first one's fault. */
bool handle_agree(placard *handle, bool ok);

__attribute__((format(printf, 2, 3))) void handle_notice(const placard *handle, const char *format, ...);

static inline const setting_value_t *handle_option(const placard *handle, option_t option) {
    return handle->options.value + option;
}

int handle_threads(placard *handle);
void handle_pin(placard *handle); /* until topology_unpin */
bool handle_check_kernels(placard *handle);
const kernels_t *handle_kernels(const placard *handle);
void handle_unload(placard *handle);
void handle_drop_labeling(placard *handle);

/* Fails without a problem. Otherwise gives it its links, and the objective and costs that the options ask
 * for. */
bool handle_prepare(placard *handle);
uint64_t handle_fingerprint(placard *handle);

/* Reads a .sol file. With `strict`, a labeling that breaks the objective's rule is read and also a failure.
 */
bool handle_read_labeling(placard *handle, const char *path, position_t *choice, bool strict);
