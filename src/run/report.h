/* What a run tells its caller. docs/formats.md lists the keys. */
#pragma once

#include "base/json_text.h"
#include "run/result.h"
#include "run/runtime.h"

/* Starts a report on the result's tally. The caller adds keys of its own, and then ends it. */
json_text_t report_begin(const result_t *result, const instance_t *instance, const runtime_t *runtime,
                         const char *algorithm, double seconds, const context_t *context);

/* Gives the result its report, and tells of each required label that it hides. */
bool report_end(json_text_t *json, result_t *result, const instance_t *instance, const context_t *context);

/* Collective. Gives the other ranks rank 0's report. */
bool report_share(result_t *result, runtime_t *runtime);

/* To the microsecond. */
void report_seconds(json_text_t *json, const char *key, double seconds);

/* Required labels that are hidden, at any level. */
uint64_t report_count_unmet(const result_t *result, const instance_t *instance);

/* The notices of those: one for each of the first few, and then one for all others. */
enum { MOST_UNMET_TOLD = 20 };
bool report_tell_of_one_unmet(explainer_t *explainer, point_t point, const context_t *context);
void report_tell_of_more_unmet(const instance_t *instance, uint64_t unmet, const context_t *context);
