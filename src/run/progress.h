/* What happens between the steps of a run. */
#pragma once

#include "run/run.h"

/* Notes the best value so far in the trace, tells the caller's callback now and then, and writes a checkpoint
 * when one is due or `final` is set. Without a runner, the labeling is the result's. */
void progress_observe(run_t *run, runner_t *runner, bool final);

/* Whether this rank would have a checkpoint written now. */
bool progress_is_due(const run_t *run, bool final);
