/* One call of placard_solve or placard_prove: from the options to a job, and what is watched along the way.
 * Under MPI the functions that return bool are collective. */
#pragma once

#include "api/handle.h"
#include "derived/held.h"

typedef struct {
    placard *handle;
    const method_t *named;  /* by the options */
    const method_t *method; /* that this rank runs */
    job_t job;
    setting_value_t migration[MAX_PARAMETERS];
    double started; /* when loading began, in effect */
    double search_seconds, last_progress, last_checkpoint;
    traffic_t traffic;
    checkpoint_t checkpoint;  /* as read, or a blank one */
    position_t *stored;       /* room for a labeling as a checkpoint holds it */
    fault_t checkpoint_fault; /* of the last write */
    uint64_t seed;            /* the same on all ranks, unlike the job's */
    uint64_t progress;        /* of the search */
    bool held;           /* steering held labels in place, which a later labeling of this run need not obey */
    bool finished;       /* its work, as opposed to being stopped */
    steering_t steering; /* on rank 0, from run_open to the end of the search */
    pool_t pool;
} run_t;

/* `extra` holds parameters that `set` may address besides the method's. run_conclude follows, even after a
 * failure. */
bool run_open(run_t *run, placard *handle, parameters_t extra);
placard_status run_conclude(run_t *run, bool ok);

/* Searches, and leaves the labeling in the handle. A map's is not yet finished. */
bool run_search(run_t *run);

/* Notes the best value so far in the trace, tells the caller's callback now and then, and writes a checkpoint
 * when one is due or `final` is set. Without a runner, the labeling is the handle's. */
void run_observe(run_t *run, runner_t *runner, int64_t value, bool final);

/* Gives a map's labeling what map_finish promises, and recounts it. */
bool run_settle(run_t *run);

/* Checks the handle's labeling, and reports it with the keys of `extra`, which it takes over. */
bool run_finish(run_t *run, json_t *extra);

/* Takes the start, the progress and the trace from the checkpoint, if the options name one that exists. Rank
 * 0 only. */
bool run_resume(run_t *run);

/* Whether the search sees weights that stand for ranks. */
static inline bool run_is_reweighted(const run_t *run) {
    return run->steering.active && run->steering.weight != run->job.problem->weight;
}

/* Of this run and those that it continues. */
static inline double run_total_seconds(const run_t *run) {
    return clock_now() - run->started + (double)run->checkpoint.microseconds / 1e6;
}
