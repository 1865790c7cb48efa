/* A run's checkpoint file. */
#pragma once

#include "run/run.h"

/* Two parts of host_resume_job. Another method or seed starts its own work from the best labeling, and then
 * the first returns false. The second always fails. */
bool resume_progress(run_t *run);
bool resume_refuse_labeling(const run_t *run);

/* The head of a checkpoint that is written now, with one labeling. */
checkpoint_t resume_next_checkpoint(const run_t *run);
