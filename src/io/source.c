#include "io/source.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/memory.h"
#include "kernels/kernels.h"
#include "system/error.h"

enum { PIECE = 1 << 16 };

static bool make_room(source_t *source, size_t *capacity, size_t more, fault_t *fault) {
    size_t needed = source->size + more + SCAN_PADDING;
    return (source->text && needed <= *capacity) ||
           (memory_check(needed, source->path, fault) && array_reserve(&source->text, capacity, needed, 1));
}

static bool read_all(source_t *source, int file, fault_t *fault) {
    struct stat status;
    size_t capacity = 0,
           expected = fstat(file, &status) == 0 && status.st_size > 0 ? (size_t)status.st_size : PIECE;
    for (ssize_t got = 1; got; expected = 0) {
        if (!make_room(source, &capacity, expected + 1, fault)) return false;
        if (expected) memory_prefer_huge_pages(source->text, capacity);
        got = read(file, source->text + source->size, capacity - SCAN_PADDING - source->size);
        if (got < 0 && errno != EINTR) return FAIL_SYSTEM(fault, source->path, "read", errno);
        if (got > 0) source->size += (size_t)got;
    }
    return true;
}

static uInt at_most_uint(size_t size) {
    return size < UINT32_MAX ? (uInt)size : UINT32_MAX;
}

static bool is_gzip(const char *bytes, size_t size) {
    return size >= 2 && (uint8_t)bytes[0] == 0x1f && (uint8_t)bytes[1] == 0x8b;
}

bool source_check_swelling(const char *path, uint64_t packed, uint64_t unpacked, fault_t *fault) {
    return unpacked <= ALWAYS_UNPACKED || unpacked / MAX_SWELLING <= packed ||
           FAIL(fault, PLACARD_BAD_INPUT,
                "%s: unzips to over %d times its size; if that is right, gunzip it first", path,
                MAX_SWELLING);
}

bool source_refuse_gzip(const char *path, uint64_t line, bool is_cut_short, fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT, "%s:%" PRIu64 ": the gzip data is %s", path, line,
                is_cut_short ? "cut short" : "damaged");
}

static bool inflate_all(source_t *source, z_stream *stream, const source_t *packed, fault_t *fault) {
    const Bytef *end = (const Bytef *)packed->text + packed->size;
    size_t capacity = 0;
    for (stream->next_in = (Bytef *)packed->text;;) {
        size_t used = (size_t)((char *)stream->next_in - packed->text);
        if (!source_check_swelling(source->path, used, source->size, fault)) return false;
        if (!make_room(source, &capacity, source->size ? PIECE : 6 * packed->size, fault)) return false;
        size_t room = capacity - SCAN_PADDING - source->size;
        stream->avail_in = at_most_uint((size_t)(end - stream->next_in));
        stream->next_out = (Bytef *)source->text + source->size;
        stream->avail_out = room < ALWAYS_UNPACKED / 8 ? (uInt)room : ALWAYS_UNPACKED / 8;
        int outcome = inflate(stream, Z_NO_FLUSH);
        source->size = (size_t)((char *)stream->next_out - source->text);
        if (outcome == Z_STREAM_END &&
            !is_gzip((const char *)stream->next_in, (size_t)(end - stream->next_in)))
            return true;
        if (outcome == Z_STREAM_END) outcome = inflateReset(stream);
        if (outcome == Z_MEM_ERROR) return false;
        if (outcome != Z_OK)
            return source_refuse_gzip(source->path, source_line(source, source->size), outcome == Z_BUF_ERROR,
                                      fault);
    }
}

static bool unzip(source_t *source, fault_t *fault) {
    z_stream stream = {0};
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) return false;
    source_t packed = *source;
    source->text = NULL;
    source->size = 0;
    bool ok = inflate_all(source, &stream, &packed, fault);
    inflateEnd(&stream);
    source_free(&packed);
    return ok;
}

int source_open(const char *path) {
    return strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path, O_RDONLY | O_CLOEXEC);
}

bool source_read(source_t *source, const char *path, fault_t *fault) {
    *source = (source_t){.path = path};
    int file = source_open(path);
    if (file < 0) return FAIL_SYSTEM(fault, path, "open", errno);
    bool ok = read_all(source, file, fault);
    close(file);
    if (!ok || (is_gzip(source->text, source->size) && !unzip(source, fault))) return false;
    memset(source->text + source->size, 0, SCAN_PADDING);
    return true;
}

void source_free(source_t *source) {
    free(source->text);
    source->text = NULL;
    source->size = 0;
}

static bool convert_all(source_t *converted, iconv_t converter, const source_t *source, const char *encoding,
                        fault_t *fault) {
    char *in = source->text;
    size_t capacity = 0, left = source->size;
    do {
        if (!make_room(converted, &capacity, left + PIECE, fault)) return false;
        char *out = converted->text + converted->size;
        size_t room = capacity - SCAN_PADDING - converted->size;
        bool stuck = iconv(converter, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG;
        converted->size = (size_t)(out - converted->text);
        if (stuck)
            return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: this is not valid %s text", source->path,
                        source_line(converted, converted->size), encoding);
    } while (left);
    /* Some encodings hold a letter back, in case an accent follows. */
    size_t room = PIECE;
    if (!make_room(converted, &capacity, room, fault)) return false;
    char *out = converted->text + converted->size;
    iconv(converter, NULL, NULL, &out, &room);
    converted->size = (size_t)(out - converted->text);
    memset(converted->text + converted->size, 0, SCAN_PADDING);
    return true;
}

bool source_convert(source_t *source, const char *encoding, fault_t *fault) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return errno != ENOMEM &&
               FAIL(fault, PLACARD_BAD_USAGE, "%s: the encoding \"%s\" is not known here; see iconv --list",
                    source->path, encoding);
    source_t converted = {.path = source->path};
    bool ok = convert_all(&converted, converter, source, encoding, fault);
    iconv_close(converter);
    source_free(source);
    source->text = converted.text;
    source->size = converted.size;
    return ok;
}

/* Without a mark, wide text shows in the zero bytes of its first character, which is nearly always ASCII. */
const char *source_wide_encoding(const source_t *source) {
    const uint8_t *b = (const uint8_t *)source->text;
    if (source->size < 4) return NULL;
    if (b[0] == 0xff && b[1] == 0xfe) return b[2] || b[3] ? "UTF-16LE" : "UTF-32LE";
    if (!b[0] && !b[1] && b[2] == 0xfe && b[3] == 0xff) return "UTF-32BE";
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1] && !b[2] && b[3])) return "UTF-16BE";
    return b[0] && !b[1] && b[2] && !b[3] ? "UTF-16LE" : NULL;
}

bool source_decode(source_t *source, fault_t *fault) {
    const char *encoding = source_wide_encoding(source);
    if (encoding && !source_convert(source, encoding, fault)) return false;
    while (source->size >= 3 && memcmp(source->text, "\xef\xbb\xbf", 3) == 0) {
        source->size -= 3;
        memmove(source->text, source->text + 3, source->size + SCAN_PADDING);
    }
    return true;
}

size_t source_line(const source_t *source, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += source->text[i] == '\n' ||
                (source->text[i] == '\r' && (i + 1 == source->size || source->text[i + 1] != '\n'));
    return line;
}

bool path_list_next(const char **list, char path[PATH_MAX]) {
    if (!*list || !**list) return false;
    size_t length = strcspn(*list, "\n");
    snprintf(path, PATH_MAX, "%.*s", (int)length, *list);
    *list += length + 1;
    return true;
}
