/* The run record, a .json output: the report, with all that is needed to compare and to repeat the run.
 * docs/formats.md describes it. */
#pragma once

#include "io/sink.h"

#include "run/result.h"
#include "run/runtime.h"

bool record_write(sink_t *sink, result_t *result, const instance_t *instance, runtime_t *runtime,
                  int threads);
