/* Checkpoints. docs/formats.md gives the layout. */
#pragma once

#include "exact/prover.h"
#include "formats/stored_shapes.h"
#include "io/sink.h"
#include "io/stream.h"
#include "model/problem.h"
#include "run/checkpoint_state.h"
#include "run/trace.h"

/* Gives labeling number `index`. A checkpoint with `shapes`, which may be NULL, has no records. */
typedef const position_t *checkpoint_labeling_fn(void *owner, uint32_t index);

void checkpoint_write(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace, uint32_t points,
                      checkpoint_labeling_fn *labeling, void *owner, const stored_shapes_t *shapes);

/* The caller checks the two fingerprints. The records are put in the pool, and the shapes added to `shapes`.
 */
bool checkpoint_read(checkpoint_t *checkpoint, trace_t *trace, stored_shapes_t *shapes,
                     const source_t *source, uint32_t points, pool_t *pool, fault_t *fault);

/* Fails with the message for a checkpoint that cannot be used. */
bool checkpoint_refuse(const source_t *source, const char *cause, fault_t *fault);

/* A checkpoint with one labeling and no records, written a piece at a time: begin, put a choice for each of
 * the points, and end. */
typedef struct {
    sink_t *sink;
    unsigned long checksum;
} checkpoint_writer_t;

checkpoint_writer_t checkpoint_begin(sink_t *sink, const checkpoint_t *checkpoint, const trace_t *trace,
                                     uint64_t points);
void checkpoint_put_choices(checkpoint_writer_t *writer, const position_t *choice, size_t count);
void checkpoint_end(checkpoint_writer_t *writer);

enum { CHECKPOINT_HEADER = 128 }; /* bytes before the trace */

/* Any checkpoint, read a piece at a time: open, take the first labeling, and close. Only closing tells
 * whether the file is sound. It skips the other labelings, the records and the shapes. */
typedef struct {
    stream_t stream;
    unsigned long checksum;
    uint8_t head[CHECKPOINT_HEADER + TRACE_ENTRIES * sizeof(trace_entry_t)];
} checkpoint_reader_t;

void checkpoint_reader_open(checkpoint_reader_t *reader, const char *path, fault_t *fault);
void checkpoint_take_choices(checkpoint_reader_t *reader, position_t *choice, size_t count);
bool checkpoint_reader_close(checkpoint_reader_t *reader, checkpoint_t *checkpoint, trace_t *trace,
                             uint64_t points);
