#include "readers/csv_part.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/csv.h"
#include "io/csv_quoted.h"
#include "readers/csv_table.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

typedef struct {
    int descriptor;
    size_t size;
    size_t start, header_end; /* of its first line, after any byte-order mark */
} csv_file_t;

/* The start of the first line after the byte at `offset`. */
static size_t next_line_start(const csv_file_t *file, size_t offset) {
    char piece[4096];
    for (size_t at = offset; at < file->size;) {
        ssize_t got = pread(file->descriptor, piece, sizeof piece, (off_t)at);
        if (got <= 0) break;
        const char *feed = memchr(piece, '\n', (size_t)got);
        if (feed) return at + (size_t)(feed - piece) + 1;
        at += (size_t)got;
    }
    return file->size;
}

static bool read_range(const csv_file_t *file, char *text, size_t first, size_t end) {
    for (ssize_t got = 0; first < end; first += (size_t)got, text += got) {
        got = pread(file->descriptor, text, end - first, (off_t)first);
        if (got <= 0) return false;
    }
    return true;
}

/* Opening a pipe would wait for its writer. */
static bool open_file(csv_file_t *file, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) return false;
    file->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    file->size = (size_t)status.st_size;
    if (file->descriptor < 0) return false;
    char mark[sizeof BYTE_ORDER_MARK - 1];
    while (read_range(file, mark, file->start, file->start + sizeof mark) &&
           memcmp(mark, BYTE_ORDER_MARK, sizeof mark) == 0)
        file->start += sizeof mark;
    file->header_end = next_line_start(file, file->start);
    return file->header_end > file->start;
}

/* The source gets the file's first line, and then the bytes from `first` to `end`. */
static bool read_lines(source_t *source, const csv_file_t *file, size_t first, size_t end) {
    size_t header = file->header_end - file->start;
    source->size = header + end - first;
    source->text = malloc(source->size + SCAN_PADDING);
    if (!source->text) return false;
    memory_prefer_huge_pages(source->text, source->size);
    memset(source->text + source->size, 0, SCAN_PADDING);
    if (!read_range(file, source->text, file->start, file->header_end) ||
        !read_range(file, source->text + header, first, end))
        return false;
    if (end == file->size) csv_drop_end_marks(source);
    return true;
}

static bool read_head(source_t *head, const csv_file_t *file) {
    size_t end = file->header_end;
    for (int line = 0; line < HEADER_LINES; line++) end = next_line_start(file, end);
    return read_lines(head, file, file->header_end, end);
}

static size_t start_of_share(const csv_file_t *file, size_t rank, size_t ranks) {
    if (rank == ranks) return file->size;
    return next_line_start(file, file->header_end - 1 + (file->size - file->header_end) / ranks * rank);
}

/* NUL unless the first line is the header that is wanted. */
static char find_delimiter(const csv_file_t *file, const char *path, header_test_fn *is_wanted,
                           const scene_options_t *options) {
    source_t line = {.path = path};
    table_t table = {0};
    bool ok = read_lines(&line, file, file->header_end, file->header_end) &&
              load_table(&table, &line, options, &(context_t){.threads = 1, .fault = &(fault_t){0}});
    ok = ok && table.header_line == 1 && !table.rows && is_wanted(&table, options);
    char delimiter = table.delimiter;
    source_free(&line);
    table_free(&table);
    return (char)(ok ? delimiter : '\0');
}

static part_outcome_t read_part(csv_part_t *part, const csv_file_t *file, char delimiter,
                                const cluster_t *cluster) {
    source_t *source = &part->source;
    size_t first = start_of_share(file, cluster_rank(cluster), cluster_ranks(cluster));
    size_t end = start_of_share(file, (size_t)cluster_rank(cluster) + 1, cluster_ranks(cluster));
    if (!read_head(&part->head, file) || !read_lines(source, file, first, end)) return PART_NOT_SHARED;
    if (strlen(source->text) < source->size || utf8_valid_prefix(source->text, source->size) < source->size)
        return PART_NOT_UTF8;
    return csv_rows_are_lines(source->text, source->size, delimiter) ? PART_READ : PART_HAS_LINE_BREAKS;
}

/* A byte counts a block's feeds, so that the compiler can take many at once. */
static size_t count_feeds(const char *text, size_t size) {
    enum { BLOCK = 240 };
    size_t count = 0, at = 0;
    for (; at + BLOCK <= size; at += BLOCK) {
        uint8_t in_block = 0;
        for (size_t i = 0; i < BLOCK; i++) in_block = (uint8_t)(in_block + (text[at + i] == '\n'));
        count += in_block;
    }
    for (; at < size; at++) count += text[at] == '\n';
    return count;
}

/* Ranks that see files of different sizes have not the same file. */
static part_outcome_t agree_on_outcome(part_outcome_t outcome, size_t size, cluster_t *cluster) {
    double greatest[] = {outcome, (double)size, -(double)size};
    cluster_widen(cluster, greatest, 3);
    return greatest[1] == -greatest[2] ? (part_outcome_t)greatest[0] : PART_NOT_SHARED;
}

part_outcome_t csv_part_open(csv_part_t *part, const char *path, header_test_fn *is_wanted,
                             const scene_options_t *options, cluster_t *cluster) {
    *part = (csv_part_t){.source = {.path = path, .head = &part->head}, .head = {.path = path}};
    csv_file_t file = {.descriptor = -1};
    part_outcome_t outcome = PART_NOT_SHARED;
    if (open_file(&file, path)) {
        char delimiter = find_delimiter(&file, path, is_wanted, options);
        outcome = delimiter ? read_part(part, &file, delimiter, cluster) : PART_HAS_NO_HEADER;
    }
    if (file.descriptor >= 0) close(file.descriptor);
    outcome = agree_on_outcome(outcome, file.size, cluster);
    if (outcome != PART_READ) return outcome;
    bool is_last = cluster_rank(cluster) + 1 == cluster_ranks(cluster);
    size_t feeds = is_last ? 0 : count_feeds(part->source.text, part->source.size);
    part->source.skipped_lines = (size_t)cluster_before(cluster, feeds ? (int64_t)feeds - 1 : 0);
    return PART_READ;
}

void csv_part_free(csv_part_t *part) {
    source_free(&part->source);
    source_free(&part->head);
}
