#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "base/memory.h"
#include "system/error.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

bool stream_open(stream_t *stream, const char *path, fault_t *fault) {
    *stream = (stream_t){.path = path, .fault = fault, .failed = true};
    int file = source_open(path);
    if (file < 0) return FAIL_SYSTEM(fault, path, "open", errno);
    stream->file = gzdopen(file, "rb");
    if (!stream->file) close(file);
    stream->failed = !stream->file;
    return !stream->failed;
}

void stream_close(stream_t *stream) {
    if (stream->file) gzclose(stream->file);
    if (stream->encoding) iconv_close(stream->converter);
    free(stream->text);
}

static uint64_t count_line_ends(const char *bytes, size_t size) {
    uint64_t count = 0;
    for (size_t i = 0; i < size; i++) count += bytes[i] == '\n';
    return count;
}

static bool check_reading(const stream_t *stream, int system_error) {
    int outcome = Z_OK;
    gzerror(stream->file, &outcome);
    if (outcome == Z_MEM_ERROR) return false;
    if (outcome == Z_ERRNO) return FAIL_SYSTEM(stream->fault, stream->path, "read", system_error);
    if (outcome != Z_OK)
        return source_refuse_gzip(stream->path, stream->line_ends + 1, outcome == Z_BUF_ERROR, stream->fault);
    z_off_t packed = gzoffset(stream->file); /* not known of a pipe */
    return packed < 0 || source_check_swelling(stream->path, (uint64_t)packed, stream->size, stream->fault);
}

size_t stream_read(stream_t *stream, void *bytes, size_t size) {
    if (stream->failed) return 0;
    size_t got = gzfread(bytes, 1, size, stream->file);
    int system_error = errno;
    stream->size += got;
    if (!stream->encoding && !gzdirect(stream->file)) stream->line_ends += count_line_ends(bytes, got);
    stream->failed = !check_reading(stream, system_error);
    return got;
}

static bool start_decoding(stream_t *stream, const source_t *start) {
    const char *encoding = source_wide_encoding(start);
    if (!encoding) return true;
    stream->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)stream->converter == -1) return false;
    stream->encoding = encoding;
    stream->line_ends = 0;
    return true;
}

/* The text has room for twice the piece. A character that the piece cuts waits for the next one. */
static bool add_wide(stream_t *stream, source_t piece, bool is_last) {
    char *start = stream->text + stream->text_size, *end = start;
    size_t room = 2 * piece.size;
    bool stuck = iconv(stream->converter, &piece.text, &piece.size, &end, &room) == (size_t)-1;
    stream->text_size += (size_t)(end - start);
    stream->line_ends += count_line_ends(start, (size_t)(end - start));
    if (stuck && (errno != EINVAL || is_last))
        return FAIL(stream->fault, PLACARD_BAD_INPUT, "%s:%" PRIu64 ": this is not valid %s text",
                    stream->path, stream->line_ends + 1, stream->encoding);
    stream->wide_size = piece.size;
    memcpy(stream->wide, piece.text, piece.size);
    return true;
}

static bool add_piece(stream_t *stream, bool *is_last) {
    char bytes[sizeof stream->wide + STREAM_PIECE];
    bool is_first = stream->size == 0;
    memcpy(bytes, stream->wide, stream->wide_size);
    size_t got = stream_read(stream, bytes + stream->wide_size, STREAM_PIECE);
    source_t piece = {.text = bytes, .size = stream->wide_size + got};
    *is_last = got < STREAM_PIECE;
    if (stream->failed || (is_first && !start_decoding(stream, &piece))) return false;

    size_t needed = stream->text_size + 2 * piece.size + 1;
    if (needed > stream->text_room && !memory_check(needed, stream->path, stream->fault)) return false;
    if (!array_reserve(&stream->text, &stream->text_room, needed, 1)) return false;
    if (stream->encoding) {
        if (!add_wide(stream, piece, *is_last)) return false;
    } else {
        memcpy(stream->text + stream->text_size, piece.text, piece.size);
        stream->text_size += piece.size;
    }
    stream->text[stream->text_size] = '\0';
    while (is_first && strncmp(stream->text, BYTE_ORDER_MARK, 3) == 0) {
        stream->text_size -= 3;
        memmove(stream->text, stream->text + 3, stream->text_size + 1);
    }
    return true;
}

/* The size of the text up to its last line end at or after `from`, or 0. A CR at the very end may be half of
 * a CRLF. */
static size_t size_of_whole_lines(const stream_t *stream, size_t from) {
    for (size_t size = stream->text_size; size > from; size--) {
        char last = stream->text[size - 1];
        if (last == '\n' || (last == '\r' && size < stream->text_size)) return size;
    }
    return 0;
}

bool stream_next_lines(stream_t *stream, source_t *lines) {
    stream->text_size -= stream->text_given;
    if (stream->text_given) memmove(stream->text, stream->text + stream->text_given, stream->text_size);
    stream->text_given = 0;
    for (bool is_last = false; !is_last && !stream->text_given;) {
        size_t searched = stream->text_size;
        stream->failed = !add_piece(stream, &is_last);
        if (stream->failed) return false;
        stream->text_given = is_last ? stream->text_size : size_of_whole_lines(stream, searched);
    }
    *lines = (source_t){.path = stream->path, .text = stream->text, .size = stream->text_given};
    return lines->size > 0;
}
