/* Conflict graphs as files: the literature's .dat, and METIS's .graph. */
#pragma once

#include "base/context.h"
#include "io/sink.h"
#include "io/source.h"
#include "model/problem.h"

/* graph_free follows, even after a failure. */
bool dat_read(graph_t *graph, const char *path, const context_t *context);

/* Fails unless all points have the same number of usable positions, which is all that .dat can say. */
bool dat_write(sink_t *sink, const problem_t *problem, fault_t *fault);

/* A vertex for each candidate, with its value, or 0 if it is not usable. An independent set of
 * greatest weight is an optimum of `select`. */
void metis_write(sink_t *sink, const problem_t *problem);

/* dat_read for a source that may have been read already, and is used up. */
bool dat_read_source(graph_t *graph, source_t *source, const context_t *context);
