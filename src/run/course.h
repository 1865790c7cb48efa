/* The course of a solve or a proof: open, search, perhaps prove, report, close. Under MPI each of these is
 * collective. */
#pragma once

#include "run/run.h"

/* States the problem, derives the one to search, and sets up the job. `run` has its first three members.
 * `extra` holds parameters that `set` may address besides the method's. run_close follows, even after a
 * failure. */
bool run_open(run_t *run, parameters_t extra);

/* Searches, and leaves verified labels in rank 0's result. Of a map in parts, each rank's result gets the
 * choice for its rows. */
bool run_search(run_t *run);

/* Rank 0 only. Maps a choice for a derived problem back to the user's: see search/settle.h. */
bool run_settle(run_t *run, position_t *choice);

/* What is proven of the result. */
typedef struct {
    double bound, gap; /* `bound` is NAN if there is none */
    bool optimal;
} proven_t;

/* Reports, and gives all ranks the result. `proven` is rank 0's. */
bool run_report(run_t *run, const proven_t *proven);

/* Returns `ok`, unless a checkpoint could not be written. */
bool run_close(run_t *run, bool ok);

/* All of that, for a solve. The result starts empty. */
bool run_solve(runtime_t *runtime, instance_t *instance, result_t *result);
