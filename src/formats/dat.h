/* Conflict graphs as files: the literature's .dat, and METIS's .graph. */
#pragma once

#include "io/sink.h"
#include "kernels/kernels.h"
#include "model/problem.h"

bool dat_read(problem_t *problem, const char *path, const kernels_t *kernels, int threads, fault_t *fault);

/* Fails unless all points have the same number of usable positions, which is all that .dat can say. */
bool dat_write(sink_t *sink, const problem_t *problem, fault_t *fault);

/* A vertex for each candidate, with its point's weight, or 0 if it is not usable. An independent set of
 * greatest weight is an optimum of `select`. */
void metis_write(sink_t *sink, const problem_t *problem);
