#include "run/trace.h"

void trace_add(trace_t *trace, double seconds, int64_t value) {
    if (trace->count && value <= trace->entry[trace->count - 1].value) return;
    if (trace->count == TRACE_ENTRIES) {
        trace->count /= 2;
        for (size_t i = 1; i < trace->count; i++) trace->entry[i] = trace->entry[2 * i + 1];
    }
    trace->entry[trace->count++] = (trace_entry_t){(int64_t)(seconds * 1e6), value};
}
