/* What a run tells its caller. docs/formats.md lists the keys. */
#pragma once

#include "run/result.h"
#include "run/runtime.h"

/* Reports on the result's labeling and tally, and tells of each required label that it hides. Takes over
 * `extra`, an object of further keys; NULL there means that memory ran out. */
bool report_make(result_t *result, const instance_t *instance, const runtime_t *runtime,
                 const char *algorithm, double seconds, json_t *extra, const context_t *context);

/* Collective. Gives the other ranks rank 0's report. */
bool report_share(result_t *result, runtime_t *runtime);

/* A whole number where the value is one. */
json_t *report_number(double value);
json_t *report_seconds(double seconds);

/* In memory from malloc, whatever allocator the caller has given Jansson. */
char *report_dump(const json_t *json);
