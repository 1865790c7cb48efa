/* The course of a solve or a proof: open, search, perhaps prove, report, close. Under MPI each of these is
 * collective. */
#pragma once

#include "run/run.h"

/* States the problem, derives the one to search, and sets up the job. `run` has its first three members.
 * `extra` holds parameters that `set` may address besides the method's. run_close follows, even after a
 * failure. */
bool run_open(run_t *run, parameters_t extra);

/* Searches, and leaves a settled labeling in rank 0's result. */
bool run_search(run_t *run);

/* Its first step with --split. Of a map in parts, each rank's result gets the settled labels of its rows. */
bool run_search_split(run_t *run);

/* For a labeling that breaks the objective's rule. */
bool run_fail_as_bug(const run_t *run);

/* Rank 0 only. Maps a choice for a derived problem back to the user's: see search/settle.h. */
bool run_settle(run_t *run, position_t *choice);

/* Rank 0 only. Counts the result's labeling from scratch, and fails if it breaks the objective's rule. */
bool run_verify(run_t *run);

/* Reports with the keys of rank 0's `extra`, which it takes over, and gives all ranks the result. */
bool run_report(run_t *run, json_t *extra);

/* Returns `ok`, unless a checkpoint could not be written. */
bool run_close(run_t *run, bool ok);
