/* The run record, a .json output: the report, with all that is needed to compare and to repeat the run.
 * docs/formats.md describes it. */
#pragma once

#include "run/host.h"
#include "run/result.h"

bool record_write(sink_t *sink, result_t *result, const instance_t *instance, host_t *host, int threads);
