/* An input file's bytes, unzipped if they were gzipped. */
#pragma once

#include "base/excerpt.h"
#include "base/fault.h"
#include "base/path.h"
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

/* Tables and graphs shrink some 3 to 30 times. A file that swells far more is refused before it fills memory.
 */
enum { MAX_SWELLING = 200, ALWAYS_UNPACKED = 256 << 20 };

/* The most bytes that a packed file of this size may stand for. */
static inline size_t unpacked_limit(size_t size) {
    return size > ALWAYS_UNPACKED / MAX_SWELLING ? size * MAX_SWELLING : ALWAYS_UNPACKED;
}

typedef struct source {
    const char *path;
    char *text; /* malloc'd, with SCAN_PADDING zero bytes after the end */
    size_t size;
    /* A part of a file has its first line, and then some later ones. It is known to be UTF-8 without a mark.
     */
    const struct source *head; /* the file's first lines, which show its dialect; NULL if this is all of it */
    size_t skipped_lines;      /* of the file, between the first line of the text and the second */
} source_t;

/* The path - is standard input. source_free is safe after a failure, and on {0}. */
bool source_read(source_t *source, const char *path, fault_t *fault);
void source_free(source_t *source);

/* Turns UTF-16 into UTF-8 and drops a byte-order mark. Other bytes stay as they are. */
bool source_decode(source_t *source, fault_t *fault);

/* Replaces the text by its conversion from `encoding` to UTF-8. */
bool source_convert(source_t *source, const char *encoding, fault_t *fault);

/* The line, from 1, of a byte. Lines end in LF, CRLF or CR. */
size_t source_line(const source_t *source, size_t offset);

/* Steps that io/stream.h shares. source_open returns a descriptor, or -1 and sets errno. The encoding is NULL
 * unless the text is UTF-16 or UTF-32. */
int source_open(const char *path);
const char *source_wide_encoding(const source_t *source);
bool source_check_swelling(const char *path, uint64_t packed, uint64_t unpacked, fault_t *fault);
bool source_refuse_gzip(const char *path, uint64_t line, bool is_cut_short, fault_t *fault);

/* Takes the next path from a list in which each has a line end after it. The list may be NULL. */
bool path_list_next(const char **list, char path[PATH_MAX]);
