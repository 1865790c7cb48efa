/* What a run tells its caller. docs/formats.md lists the keys. */
#pragma once

#include "api/handle.h"

/* Reports on the handle's labeling and tally. Takes over `extra`, an object of further keys; NULL there means
 * that memory ran out. */
bool report_make(placard *handle, const char *algorithm, double seconds, json_t *extra);

/* A whole number where the value is one. */
json_t *report_number(double value);
json_t *report_seconds(double seconds);

/* In memory from malloc, whatever allocator the caller has given Jansson. */
char *report_dump(const json_t *json);

/* The report, with all that is needed to compare and to repeat the run. */
bool record_write(placard *handle, sink_t *sink);
