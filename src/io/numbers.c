#include "io/numbers.h"

#include "system/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIECE = 1 << 15, PIECES_PER_THREAD = 2, LONGEST_NUMBER = 64 };

/* A piece owns the numbers that start in its PIECE bytes. */
struct piece {
    char text[1 + PIECE + LONGEST_NUMBER + SCAN_PADDING]; /* from the byte before them */
    uint32_t numbers[PIECE / 2 + 1];
    size_t count;
    int error; /* of reading; -1 for something that is not a number */
};

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Opens a regular file that starts with plain digits or blanks. Anything else is left to source_read. */
static void open_plain(numbers_t *stream) {
    struct stat status;
    char start[2];
    if (stat(stream->source.path, &status) != 0 || !S_ISREG(status.st_mode)) return;
    stream->file = open(stream->source.path, O_RDONLY | O_CLOEXEC);
    if (stream->file < 0) return;
    stream->size = (size_t)status.st_size;
    if (pread(stream->file, start, 2, 0) == 2 &&
        (is_blank(start[0]) || (start[0] >= '0' && start[0] <= '9')) && start[1])
        return;
    close(stream->file);
    stream->file = -1;
}

bool numbers_open(numbers_t *stream, source_t *source, const kernels_t *kernels, int threads,
                  fault_t *fault) {
    *stream =
        (numbers_t){.source = *source, .file = -1, .kernels = kernels, .threads = threads, .fault = fault};
    source->text = NULL;
    if (!stream->source.text) open_plain(stream);
    if (stream->file < 0) {
        if (!stream->source.text && !source_read(&stream->source, source->path, fault)) return false;
        if (!source_decode(&stream->source, fault)) return false;
        stream->size = stream->source.size;
    }
    stream->piece_count = PIECES_PER_THREAD * (size_t)threads;
    stream->pieces = POOL_ROOM(&stream->pool, struct piece, stream->piece_count);
    return stream->pieces && array_reserve(&stream->numbers, &stream->room, stream->piece_count * PIECE,
                                           sizeof *stream->numbers);
}

void numbers_close(numbers_t *stream) {
    if (stream->file >= 0) close(stream->file);
    source_free(&stream->source);
    free(stream->numbers);
    pool_release(&stream->pool);
}

static int fetch(const numbers_t *stream, char *text, size_t offset, size_t size) {
    if (stream->file < 0) memcpy(text, stream->source.text + offset, size);
    for (size_t done = 0; stream->file >= 0 && done < size;) {
        ssize_t got = pread(stream->file, text + done, size - done, (off_t)(offset + done));
        if (got == 0 || (got < 0 && errno != EINTR)) return got ? errno : EIO;
        done += got > 0 ? (size_t)got : 0;
    }
    return 0;
}

static void scan_piece(const numbers_t *stream, struct piece *piece, size_t offset) {
    size_t left = stream->size - offset, size = left < PIECE + LONGEST_NUMBER ? left : PIECE + LONGEST_NUMBER;
    char *text = piece->text + 1, *start = text, *end = text + (size < PIECE ? size : PIECE);
    piece->text[0] = ' ';
    piece->error = fetch(stream, text - (offset > 0), offset - (offset > 0), size + (offset > 0));
    memset(text + size, ' ', SCAN_PADDING);
    if (piece->error) return;
    while (start < end && !is_blank(start[-1])) start++;
    while (start < end && !is_blank(end[-1]) && !is_blank(*end)) end++;
    if (end == text + PIECE + LONGEST_NUMBER ||
        !stream->kernels->scan_numbers(start, (size_t)(end - start), piece->numbers, &piece->count))
        piece->error = -1;
}

numbers_cursor_t numbers_rewind(numbers_t *stream) {
    fault_t ignored = {0};
    if (!stream->source.text && !source_read(&stream->source, stream->source.path, &ignored))
        source_free(&stream->source);
    return (numbers_cursor_t){&stream->source, 0, 0};
}

static bool next_word(numbers_cursor_t *cursor) {
    const source_t *source = cursor->source;
    size_t at = cursor->end;
    while (at < source->size && is_blank(source->text[at])) at++;
    if (at == source->size) return false;
    for (cursor->start = at; at < source->size && !is_blank(source->text[at]);) at++;
    cursor->end = at;
    return true;
}

uint32_t numbers_advance(numbers_cursor_t *cursor, size_t steps) {
    while (steps && next_word(cursor)) steps--;
    return cursor->end ? (uint32_t)strtoull(cursor->source->text + cursor->start, NULL, 10) : 0;
}

static bool explain_bad_word(numbers_t *stream) {
    numbers_cursor_t cursor = numbers_rewind(stream);
    while (next_word(&cursor)) {
        const char *word = stream->source.text + cursor.start;
        size_t length = cursor.end - cursor.start;
        bool digits = strspn(word, "0123456789") == length;
        if (digits && length < LONGEST_NUMBER && strtoull(word, NULL, 10) <= UINT32_MAX) continue;
        return FAIL(stream->fault, PLACARD_BAD_INPUT, "%s:%zu: \"%s\" is %s", stream->source.path,
                    source_line(&stream->source, cursor.start), excerpt_of(word, length).text,
                    digits ? "too large"
                           : "not a whole number of 0 or more, which is all that a .dat file holds");
    }
    return FAIL(stream->fault, PLACARD_BAD_INPUT, "%s: it holds something other than whole numbers",
                stream->source.path);
}

bool numbers_scan(numbers_t *stream) {
    size_t left = (stream->size - stream->scanned + PIECE - 1) / PIECE,
           pieces = left < stream->piece_count ? left : stream->piece_count;
#pragma omp parallel for num_threads(stream->threads) if (pieces > 1) schedule(static)
    for (size_t i = 0; i < pieces; i++) scan_piece(stream, stream->pieces + i, stream->scanned + i * PIECE);
    for (const struct piece *piece = stream->pieces; piece < stream->pieces + pieces; piece++) {
        if (piece->error)
            return piece->error < 0 ? explain_bad_word(stream)
                                    : FAIL_SYSTEM(stream->fault, stream->source.path, "read", piece->error);
        size_t needed = stream->count + piece->count;
        if (needed > stream->room &&
            !(memory_check(2 * needed * sizeof *stream->numbers, stream->source.path, stream->fault) &&
              array_reserve(&stream->numbers, &stream->room, needed, sizeof *stream->numbers)))
            return false;
        memcpy(stream->numbers + stream->count, piece->numbers, piece->count * sizeof *piece->numbers);
        stream->count = needed;
    }
    stream->scanned = pieces == left ? stream->size : stream->scanned + pieces * PIECE;
    return true;
}

void numbers_consume(numbers_t *stream, size_t count) {
    stream->count -= count;
    stream->consumed += count;
    if (count) memmove(stream->numbers, stream->numbers + count, stream->count * sizeof *stream->numbers);
}
