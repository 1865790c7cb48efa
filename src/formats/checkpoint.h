/* Checkpoints. docs/formats.md gives the layout. */
#pragma once

#include "exact/prover.h"
#include "io/sink.h"
#include "io/source.h"
#include "model/problem.h"

enum { TRACE_ENTRIES = 256, ALGORITHM_NAME = 16 };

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

typedef struct {
    uint64_t instance, scoring; /* fingerprints */
    char algorithm[ALGORITHM_NAME];
    uint64_t seed, progress;
    uint64_t microseconds; /* that all runs so far have taken */
    uint64_t runs;
    int64_t bound;               /* on the score's value; INT64_MAX if none is known */
    uint64_t labelings;          /* the best, then a population's */
    const position_t *choices;   /* after reading: all of them, within the source; they are not yet checked */
    component_record_t *records; /* of a proof */
    uint64_t record_count;
} checkpoint_t;

/* Gives labeling number `index`. */
typedef const position_t *checkpoint_labeling_fn(void *owner, uint32_t index);

void checkpoint_write(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace, uint32_t points,
                      checkpoint_labeling_fn *labeling, void *owner);

/* The caller checks the two fingerprints. The records are put in the pool. */
bool checkpoint_read(checkpoint_t *checkpoint, trace_t *trace, const source_t *source, uint32_t points,
                     pool_t *pool, fault_t *fault);

/* Fails with the message for a checkpoint that cannot be used. */
bool checkpoint_refuse(const source_t *source, const char *cause, fault_t *fault);
