/* The best value of a run, over time. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { TRACE_ENTRIES = 256 };

typedef struct {
    int64_t microseconds, value;
} trace_entry_t;

/* When the best value rose. */
typedef struct {
    trace_entry_t entry[TRACE_ENTRIES];
    uint64_t count;
} trace_t;

/* Notes a value if it is a rise. A full trace drops every other entry. */
void trace_add(trace_t *trace, double seconds, int64_t value);
