/* A run's checkpoint file. Rank 0 only. */
#pragma once

#include "run/run.h"

/* Reads the checkpoint, if the options name one that exists, into `checkpoint`, `resumed` and the trace.
 * `start` is what --start gives, or NULL. */
bool resume_read(run_t *run, const position_t *start);

/* Once the problem to search is derived: has the job go on from what was read. */
bool resume_job(run_t *run);

/* Writes the result's labeling, or without one the runner's best, and then the runner's population. A failure
 * is left in `checkpoint_fault`. */
void resume_write(run_t *run, runner_t *runner);

/* Two parts of resume_job. Another method or seed starts its own work from the best labeling, and then the
 * first returns false. The second always fails. */
bool resume_progress(run_t *run);
bool resume_refuse_labeling(const run_t *run);
