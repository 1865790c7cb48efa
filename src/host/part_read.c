#include "host/part_read.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/real.h"
#include "io/csv.h"
#include "readers/csv_table.h"
#include "readers/scene_read.h"
#include "split/route.h"

typedef enum { NO_OBSTACLE, HAS_COMMAS, HAS_LINE_BREAKS, NOT_UTF8, NO_POINTS_HEADER, NOT_SHARED } obstacle_t;

static const char *const obstacles[] = {NULL,
                                        "its numbers may have decimal commas, and there is no --decimal",
                                        "its cells or lines hold line breaks of their own",
                                        "it is not UTF-8",
                                        "its first line is not the header of a table of points",
                                        "it is not a plain file that every rank can read"};

/* The start of the first line at or after `offset`. */
static size_t line_start(int file, size_t offset, size_t size) {
    char piece[4096];
    for (size_t at = offset - 1; at < size;) {
        ssize_t got = pread(file, piece, sizeof piece, (off_t)at);
        if (got <= 0) break;
        const char *feed = memchr(piece, '\n', (size_t)got);
        if (feed) return at + (size_t)(feed - piece) + 1;
        at += (size_t)got;
    }
    return size;
}

static bool read_range(int file, char *text, size_t first, size_t end) {
    for (ssize_t got = 0; first < end; first += (size_t)got, text += got) {
        got = pread(file, text, end - first, (off_t)first);
        if (got <= 0) return false;
    }
    return true;
}

/* The source gets the file's first line, and this rank's share of the others. */
static bool read_share(source_t *source, size_t *header, int file, const cluster_t *cluster) {
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) return false;
    size_t size = (size_t)status.st_size, rank = cluster_rank(cluster), ranks = cluster_ranks(cluster);
    *header = line_start(file, 1, size);
    if (!*header) return false;
    size_t first = line_start(file, *header + (size - *header) / ranks * rank, size);
    size_t end =
        rank + 1 == ranks ? size : line_start(file, *header + (size - *header) / ranks * (rank + 1), size);
    source->size = *header + end - first;
    source->text = malloc(source->size + SCAN_PADDING);
    if (!source->text) return false;
    memory_prefer_huge_pages(source->text, source->size);
    memset(source->text + source->size, 0, SCAN_PADDING);
    return read_range(file, source->text, 0, *header) && read_range(file, source->text + *header, first, end);
}

/* Which decimal mark a file has is settled by all of its rows, and a row must be one line. */
static obstacle_t examine_rows(const source_t *source, bool by_commas, bool marks_known) {
    const char *text = source->text;
    if (strlen(text) < source->size || utf8_valid_prefix(text, source->size) < source->size) return NOT_UTF8;
    if (by_commas && !strpbrk(text, "\"\r")) return NO_OBSTACLE;
    bool quoted = false;
    for (const char *at = text; *at; at++) {
        quoted ^= *at == '"';
        if ((*at == '\n' && quoted) || (*at == '\r' && at[1] != '\n')) return HAS_LINE_BREAKS;
        bool in_cell = *at == ',' && (quoted || !by_commas) && at > text;
        if (in_cell && !marks_known && is_digit(at[-1]) && is_digit(at[1])) return HAS_COMMAS;
    }
    return NO_OBSTACLE;
}

static obstacle_t open_part(source_t *source, const scene_options_t *options, const cluster_t *cluster) {
    struct stat status;
    if (stat(source->path, &status) != 0 || !S_ISREG(status.st_mode)) return NOT_SHARED;
    int file = open(source->path, O_RDONLY | O_CLOEXEC);
    size_t header = 0;
    bool ok = file >= 0 && read_share(source, &header, file, cluster);
    if (file >= 0) close(file);
    if (!ok) return NOT_SHARED;
    char delimiter = scene_points_delimiter(source, header, options);
    if (!delimiter) return NO_POINTS_HEADER;
    return examine_rows(source, delimiter == ',', options->decimal != DECIMAL_AUTO);
}

static int64_t count_rows(const source_t *source) {
    int64_t feeds = 0;
    for (size_t i = 0; i < source->size; i++) feeds += source->text[i] == '\n';
    return feeds - 1;
}

typedef struct {
    uint32_t rank, from, serial;
    char text[500];
} rank_notice_t;

/* Only rank 0 speaks, so the others' notices go there. */
typedef struct {
    records_t notices;
    uint32_t rank;
} notice_collector_t;

static void collect_notice(void *user, const char *message) {
    notice_collector_t *collector = user;
    rank_notice_t *notice = records_add(&collector->notices);
    if (!notice) return;
    *notice = (rank_notice_t){0, collector->rank, (uint32_t)collector->notices.count, ""};
    snprintf(notice->text, sizeof notice->text, "%s", message);
}

static int compare_notices(const void *a, const void *b) {
    const rank_notice_t *first = a, *second = b;
    if (first->from != second->from) return first->from < second->from ? -1 : 1;
    return (first->serial > second->serial) - (first->serial < second->serial);
}

static void tell_collected(records_t *notices, const context_t *context) {
    enum { MOST_TOLD = 20 };
    rank_notice_t *notice = (void *)notices->bytes;
    size_t told = 0, untold = 0;
    records_sort(notices, compare_notices);
    for (size_t i = 0; i < notices->count; i++) {
        size_t same = 0;
        while (same < told && strcmp(notice[same].text, notice[i].text) != 0) same++;
        untold += same == MOST_TOLD;
        if (same < told || told == MOST_TOLD) continue;
        notice[told] = notice[i];
        notify(context, "%s", notice[told++].text);
    }
    if (untold) notify(context, "later parts of the file have %zu more such notices", untold);
}

/* The ranks take each step of reading together, but one may fail between any two of them. So before each
 * step, and at the end, all say whether they have failed. Once one has, they take no more steps together. */
typedef struct {
    cluster_t *cluster;
    bool has_failure;
} lockstep_t;

static bool keep_step(lockstep_t *lockstep, bool ok) {
    double failed = !ok;
    if (!lockstep->has_failure) cluster_widen(lockstep->cluster, &failed, 1);
    lockstep->has_failure |= failed > 0;
    return ok;
}

static void widen(void *parts, double *numbers, size_t count) {
    lockstep_t *lockstep = parts;
    keep_step(lockstep, true);
    if (!lockstep->has_failure) cluster_widen(lockstep->cluster, numbers, count);
}

static bool read_rows(scene_t *scene, input_t *input, scene_options_t options, cluster_t *cluster,
                      const context_t *context) {
    notice_collector_t collector = {RECORDS_OF(rank_notice_t), cluster_rank(cluster)};
    context_t noted = *context;
    noted.on_notice = collect_notice;
    noted.notice_user = &collector;
    lockstep_t lockstep = {.cluster = cluster};
    options.widen = widen;
    options.parts = &lockstep;
    input->source.skipped_lines = (size_t)cluster_before(cluster, count_rows(&input->source));
    bool ok = keep_step(&lockstep, scene_read_features(scene, input, &options, &noted));
    ok = cluster_agree(cluster, ok, context->fault);
    if (ok) {
        scene->order.first_number = (uint64_t)cluster_before(cluster, scene->points);
        ok = graph_check_points((size_t)cluster_total(cluster, scene->points), context->fault);
    }
    if (ok) {
        ok = keep_step(&lockstep, scene_complete(scene, &options, &noted));
        ok = records_route(&collector.notices, ok, cluster, context->fault);
    }
    if (ok) tell_collected(&collector.notices, context);
    records_free(&collector.notices);
    return ok;
}

bool part_read(scene_t *scene, const scene_options_t *options, cluster_t *cluster, const context_t *context,
               const char **obstacle) {
    input_t input = {.kind = INPUT_TABLE, .source = {.path = scene->path}};
    double worst = open_part(&input.source, options, cluster);
    cluster_widen(cluster, &worst, 1);
    *obstacle = obstacles[(int)worst];
    bool ok = *obstacle || read_rows(scene, &input, *options, cluster, context);
    source_free(&input.source);
    return ok;
}
