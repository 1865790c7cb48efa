/* An output that is written in any order, and read back, as a database is. It is a sink's own temporary file.
 * If the sink is gzipped or is a pipe, it is a scratch file without a name, which is copied at the end. */
#pragma once

#include "io/sink.h"

typedef struct {
    sink_t *sink;
    sink_t *file; /* `sink` or `scratch` */
    sink_t scratch;
    uint64_t position; /* of the next byte that `file` takes */
} seekable_t;

/* The sink must be empty. After success, seekable_close follows. The output may not be moved. */
bool seekable_open(seekable_t *output, sink_t *sink, fault_t *fault);

/* Zeros past the end. After a failure of either, seekable_close tells the cause. */
bool seekable_read(seekable_t *output, void *bytes, size_t size, uint64_t offset);
bool seekable_write(seekable_t *output, const void *bytes, size_t size, uint64_t offset);

/* With `is_complete`, leaves all bytes in the sink, which is then ready for sink_commit. */
bool seekable_close(seekable_t *output, bool is_complete, fault_t *fault);
