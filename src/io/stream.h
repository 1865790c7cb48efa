/* An input file, read a piece at a time: for one that is too large to hold. It gives the bytes that
 * source_read would, and the text that source_decode would. */
#pragma once

#include <iconv.h>

#include "io/source.h"

enum { STREAM_PIECE = 1 << 16 };

typedef struct {
    const char *path;
    fault_t *fault;
    bool failed; /* the fault says why, and nothing more is read */
    struct gzFile_s *file;
    uint64_t size, line_ends; /* so far; line ends are counted only where a message may need them */

    /* For stream_next_lines. */
    const char *encoding; /* NULL unless the text is wide */
    iconv_t converter;
    char wide[4]; /* the start of a character */
    size_t wide_size;
    char *text; /* malloc'd */
    size_t text_size, text_room, text_given;
} stream_t;

/* The path - is standard input. stream_close follows, even after a failure. */
bool stream_open(stream_t *stream, const char *path, fault_t *fault);
void stream_close(stream_t *stream);

/* Returns fewer than `size` bytes only at the end, or after a failure. */
size_t stream_read(stream_t *stream, void *bytes, size_t size);

/* Sets `lines` to the next whole lines, which last until the next call. False at the end, or after a
 * failure. */
bool stream_next_lines(stream_t *stream, source_t *lines);
