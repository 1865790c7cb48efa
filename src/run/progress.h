/* What happens between the steps of a run. */
#pragma once

#include "run/run.h"

/* Notes the best value so far in the trace, tells the caller's callback now and then, and writes a checkpoint
 * when one is due or `final` is set. Without a runner, the labeling is the result's. For a tiled map it is
 * collective. */
void progress_observe(run_t *run, runner_t *runner, bool final);

/* Tells the user that the time limit has left no time to search. */
void progress_tell_of_hurry(const run_t *run);

/* Whether this rank would have a checkpoint written now. */
bool progress_is_due(const run_t *run, bool final);
