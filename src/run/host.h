/* What a run asks of the host, which has the files. Only rank 0 calls the first three. */
#pragma once

#include "run/run.h"

/* Reads the labeling that --start names into `start`, and the checkpoint into `checkpoint`, `resumed` and the
 * trace. With leaders, either gives `earlier` instead. It may state the problem anew, as an earlier release
 * did. */
bool host_read_stored(run_t *run);

/* Once the problem to search is derived: has the job go on from the checkpoint that was read. */
bool host_resume_job(run_t *run);

/* Writes the result's labels, or without those the runner's best, and then the runner's population. A failure
 * is left in `checkpoint_fault`. */
void host_write_checkpoint(run_t *run, runner_t *runner);

/* The next three are collective. */

/* Gives the homes of a tiled map the labeling that --start names, and that of the checkpoint. Sets
 * `needs_graph` instead if either has a fingerprint that only the whole map can tell. */
bool host_resume_tiled(run_t *run, bool *needs_graph);

/* As host_write_checkpoint, with the labels of those homes. */
void host_write_tiled_checkpoint(run_t *run);

/* Makes an instance in parts (see host/parts.h), with its result, an ordinary one on rank 0, and tells the
 * user that `need` is why. Does nothing to any other. */
bool host_join_parts(runtime_t *runtime, instance_t *instance, result_t *result, const char *need);

/* The parameters of "prove" or "export"; else NULL. */
const setting_t *host_parameters(const char *name);
