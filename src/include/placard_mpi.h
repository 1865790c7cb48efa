/* placard over MPI. Link with libplacard-mpi, which holds all of libplacard, in place of that.
 *
 * SPDX-License-Identifier: MIT */
#ifndef PLACARD_MPI_H
#define PLACARD_MPI_H

#include <mpi.h>

#include "placard.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes the handle one of a team, with one on each rank of `comm`. If MPI has not been started, this starts
 * it; the caller ends it. Otherwise it needs MPI_THREAD_FUNNELED, and calls from the main thread.
 *
 * From then on all ranks set the same options, and call the functions that load, solve, prove, check and
 * write together, and placard_free too. Only rank 0's arguments count, and only it touches files. All ranks
 * get the same status and message, and after a search the same labeling and a report.
 *
 * If the option `split` is set before placard_read, each rank reads its own rows of a CSV file, and
 * placard_position and placard_boxes answer for those rows only. */
PLACARD_API placard_status placard_mpi_attach(placard *handle, MPI_Comm comm);

#ifdef __cplusplus
}
#endif

#endif
