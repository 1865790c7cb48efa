/* A text file of whole numbers, scanned by all threads a wave of pieces at a time. A plain file is never in
 * memory as a whole: first touches of that much memory would take longer than scanning it. */
#pragma once

#include "base/memory.h"
#include "io/source.h"
#include "kernels/kernels.h"

typedef struct {
    source_t source; /* has the text only if the file is zipped, wide or a pipe, or once a message needs it */
    int file;        /* otherwise open, else -1 */
    size_t size, scanned; /* bytes */
    const kernels_t *kernels;
    int threads;
    fault_t *fault;
    uint32_t *numbers; /* those scanned and not yet consumed */
    size_t count, room;
    size_t consumed;
    struct piece *pieces;
    size_t piece_count;
    pool_t pool;
} numbers_t;

/* numbers_close follows, even after a failure. */
/* Takes over the source, which may have only its path. */
bool numbers_open(numbers_t *stream, source_t *source, const kernels_t *kernels, int threads, fault_t *fault);
void numbers_close(numbers_t *stream);

static inline bool numbers_ended(const numbers_t *stream) {
    return stream->scanned == stream->size;
}

/* Appends the next wave's numbers. */
bool numbers_scan(numbers_t *stream);
void numbers_consume(numbers_t *stream, size_t count);

/* For messages: reads the file again, a number at a time. */
typedef struct {
    const source_t *source;
    size_t start, end; /* of the current number */
} numbers_cursor_t;

numbers_cursor_t numbers_rewind(numbers_t *stream);
/* Moves on by `steps` numbers, or to the last, and returns that number. */
uint32_t numbers_advance(numbers_cursor_t *cursor, size_t steps);
