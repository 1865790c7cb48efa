/* One call of placard_solve or placard_prove: from the options to a job, and what is watched along the way.
 */
#pragma once

#include "api/handle.h"

typedef struct {
    placard *handle;
    const method_t *method;
    job_t job;
    double started; /* when loading began, in effect */
    double last_progress;
    pool_t pool;
} run_t;

/* `extra` holds parameters that `set` may address besides the method's. run_close follows, even after a
 * failure. */
bool run_open(run_t *run, placard *handle, parameters_t extra);
void run_close(run_t *run);

/* Searches, and leaves the labeling and its tally in the handle. */
bool run_search(run_t *run);

/* Tells the caller's progress callback, now and then. */
void run_progress(run_t *run, int64_t value);

/* Recounts and checks the handle's labeling, and reports it with the keys of `extra`, which it takes over. */
bool run_finish(run_t *run, json_t *extra);
