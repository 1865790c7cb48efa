/* An output file that replaces the old one atomically, and only once all of it is written. A name that ends
 * in .gz is gzipped. Writes do not report errors: sink_commit does. */
#pragma once

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#include "base/fault.h"

typedef struct {
    const char *path;
    char target[PATH_MAX];    /* `path`, past any symbolic link */
    char temporary[PATH_MAX]; /* "" when the target is a pipe or a device, which is written directly */
    int file, error;
    bool in_place; /* the target is another user's: it is filled from the temporary file, not replaced */
    bool durable;  /* set it to have the bytes on disk before they replace the old ones */
    struct z_stream_s *zip;
    char *kept; /* of a sink in memory: all its bytes, malloc'd */
    size_t kept_size, kept_room;
    uint64_t written, read_back; /* bytes of the file */
    size_t used;
    char buffer[1 << 15];
} sink_t;

/* After success, call sink_commit or sink_discard. */
bool sink_open(sink_t *sink, const char *path, fault_t *fault);
bool sink_commit(sink_t *sink, fault_t *fault);
void sink_discard(sink_t *sink);

/* Hands all bytes so far to the file system, so that other processes can write after them. */
bool sink_publish(sink_t *sink, fault_t *fault);

/* A spill holds a piece of the output `path` until its place there is known. It is a file without a name, in
 * the folder of `neighbour`, or with NULL in that for temporary files. sink_discard ends it. */
bool sink_open_spill(sink_t *spill, const char *neighbour, const char *path, fault_t *fault);
/* These follow sink_publish, and note a failure in `error`. The first gives the next bytes. The second copies
 * all into a file that exists, while other processes write its other parts. */
void sink_read_back(sink_t *spill, void *bytes, size_t size);
void sink_copy_spill(sink_t *spill, const char *file, uint64_t offset);

/* A sink that only keeps its bytes. sink_flush completes them, and sink_discard frees them. */
void sink_open_memory(sink_t *sink, const char *path);
bool sink_flush(sink_t *sink);

/* Whether the file may be written, and sink_open is likely to succeed. Touches nothing. */
bool sink_check(const char *path, fault_t *fault);

void sink_bytes(sink_t *sink, const void *bytes, size_t size);
void sink_text(sink_t *sink, const char *text);
void sink_whole(sink_t *sink, uint64_t number);
void sink_real(sink_t *sink, double number); /* exactly, and whatever the locale */
/* For short pieces without real numbers. */
__attribute__((format(printf, 2, 3))) void sink_format(sink_t *sink, const char *format, ...);

static inline void sink_char(sink_t *sink, char c) {
    if (sink->used < sizeof sink->buffer)
        sink->buffer[sink->used++] = c;
    else
        sink_bytes(sink, &c, 1);
}
