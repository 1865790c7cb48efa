#include <math.h>
#include <stdlib.h>

#include "formats/dat.h"
#include "io/numbers.h"

/* A share of a wave's points, with the links that one thread makes of their lists. */
typedef struct {
    _Alignas(64) point_t first, end;
    point_t *other;
    uint64_t *matrices;
    size_t links, other_room, matrix_room;
    uint32_t *slots; /* a hash table of the current point's links: each slot is 0, or 1 + a link */
    size_t slot_room;
    size_t first_link; /* in the graph */
    size_t bad;        /* where a number is out of range, or SIZE_MAX */
} dat_share_t;

typedef struct {
    numbers_t stream;
    graph_t *graph;
    uint32_t positions;
    uint64_t reciprocal; /* 2^38 / positions, rounded up: exact for every candidate number */
    point_t done;        /* points before this wave */
    size_t *starts;      /* per point of the wave, and one more: where its first degree is */
    size_t start_room, links, link_room;
    dat_share_t *shares;
} dat_reader_t;

/* While they are read, all matrices are square. */
static size_t matrix_words(const graph_t *graph) {
    return (size_t)graph->width * graph->width / 64;
}

/* The line of number `index`, counted from 0 through the file. */
static size_t line_of(dat_reader_t *reader, size_t index) {
    numbers_cursor_t cursor = numbers_rewind(&reader->stream);
    numbers_advance(&cursor, index + 1);
    return source_line(cursor.source, cursor.start);
}

#define FAIL_AT(reader, index, format, ...)                                                                  \
    FAIL((reader)->stream.fault, PLACARD_BAD_INPUT, "%s:%zu: " format, (reader)->stream.source.path,         \
         line_of(reader, index), __VA_ARGS__)

static bool read_header(dat_reader_t *reader) {
    numbers_t *stream = &reader->stream;
    while (stream->count < 2 && !numbers_ended(stream))
        if (!numbers_scan(stream)) return false;
    if (stream->count < 2)
        return FAIL_AT(reader, 0, "the file %s; it must start with the numbers of points and of positions",
                       stream->count ? "has one number" : "is empty");
    uint32_t points = stream->numbers[0], positions = reader->positions = stream->numbers[1];
    if (positions < 1 || positions > MAX_POSITIONS)
        return FAIL_AT(reader, 1, "%u positions for each point; there must be 1 to %d", positions,
                       MAX_POSITIONS);
    if ((uint64_t)points * positions > stream->size / 2)
        return FAIL_AT(reader, 0,
                       "a file of %zu bytes cannot hold %u points of %u positions; is it cut short?",
                       stream->size, points, positions);
    reader->reciprocal = (((uint64_t)1 << 38) + positions - 1) / positions;
    numbers_consume(stream, 2);
    return graph_open(reader->graph, points, NULL, positions, stream->fault);
}

static point_t owner_of(const dat_reader_t *reader, candidate_t candidate) {
    return (point_t)((__uint128_t)candidate * reader->reciprocal >> 38);
}

/* Finds the points whose lists are complete among the numbers at hand. */
static bool find_lists(dat_reader_t *reader, uint32_t *points) {
    const numbers_t *stream = &reader->stream;
    if (!array_reserve(&reader->starts, &reader->start_room, stream->count / reader->positions + 1,
                       sizeof *reader->starts))
        return false;
    size_t at = reader->starts[0] = 0;
    for (*points = 0; reader->done + *points < reader->graph->points; reader->starts[++*points] = at) {
        for (uint32_t i = 0; i < reader->positions; i++, at += 1 + (size_t)stream->numbers[at]) {
            if (at < stream->count && stream->numbers[at] < stream->count - at) continue;
            if (!numbers_ended(stream) && (at == stream->count || stream->numbers[at] < stream->size / 2))
                return true;
            return FAIL_AT(
                reader, stream->consumed + at,
                "the file ends within the list of candidate %u, of %u; is it cut short, or a degree wrong?",
                (reader->done + *points) * reader->positions + i + 1, graph_candidates(reader->graph));
        }
    }
    return true;
}

/* Fibonacci hashing: the multiplier is 2^64 over the golden ratio. */
static uint32_t hash_point(point_t point) {
    return (uint32_t)(point * 0x9e3779b97f4a7c15U >> 32);
}

/* Appends a point's links to its share. The first is to the point itself, and takes its own candidates out of
 * the way. */
static inline __attribute__((always_inline)) uint32_t link_point(const dat_reader_t *reader,
                                                                 dat_share_t *share, point_t p, size_t at,
                                                                 uint32_t slot_mask, size_t width) {
    const uint32_t *numbers = reader->stream.numbers;
    size_t words = width * width / 64;
    point_t *other = share->other + share->links;
    uint64_t *matrices = share->matrices + share->links * words;
    uint32_t *slots = share->slots, count = 1, candidates = graph_candidates(reader->graph),
             positions = reader->positions;
    memset(slots, 0, ((size_t)slot_mask + 1) * sizeof *slots);
    slots[hash_point(p) & slot_mask] = 1;
    other[0] = p;
    matrices[0] = 0;
    for (size_t i = 0; i < positions; i++) {
        for (size_t end = at + numbers[at] + 1; ++at < end;) {
            candidate_t rival = numbers[at] - 1;
            if (rival >= candidates) {
                share->bad = at < share->bad ? at : share->bad;
                continue;
            }
            point_t q = other[count] = owner_of(reader, rival);
            uint32_t slot = hash_point(q) & slot_mask, link = 0;
            /* An empty slot stands for the next link, which already names q, so one test serves both cases.
             */
            while (other[link = slots[slot] - 1 + (count + 1) * !slots[slot]] != q)
                slot = (slot + 1) & slot_mask;
            slots[slot] = link + 1;
            memset(matrices + count * words, 0, words * sizeof *matrices);
            count += link == count;
            size_t bit = i * width + rival - q * positions;
            matrices[link * words + (words > 1 ? bit / 64 : 0)] |= (uint64_t)1 << bit % 64;
        }
    }
    other[0] = other[--count];
    memmove(matrices, matrices + count * words, words * sizeof *matrices);
    links_sort(other, matrices, count, words);
    return count;
}

static bool link_share(const dat_reader_t *reader, dat_share_t *share) {
    graph_t *graph = reader->graph;
    size_t words = matrix_words(graph);
    share->links = 0;
    share->bad = SIZE_MAX;
    for (point_t i = share->first; i < share->end; i++) {
        size_t at = reader->starts[i], most = reader->starts[i + 1] - at, slots = 64;
        most = 2 + (most < graph->points ? most : graph->points);
        while (slots < 2 * most) slots *= 2;
        if (!array_reserve(&share->other, &share->other_room, share->links + most, sizeof *share->other) ||
            !array_reserve(&share->matrices, &share->matrix_room, (share->links + most) * words,
                           sizeof *share->matrices) ||
            !array_reserve(&share->slots, &share->slot_room, slots, sizeof *share->slots))
            return false;
        point_t p = reader->done + i;
        share->links += graph->width == NARROW
                            ? link_point(reader, share, p, at, (uint32_t)slots - 1, NARROW)
                            : link_point(reader, share, p, at, (uint32_t)slots - 1, graph->width);
        graph->first_link[p + 1] = (link_t)share->links;
    }
    return true;
}

/* Gives each share its place in the graph, with room for the rest of the file if it goes on like this. */
static bool place_shares(dat_reader_t *reader) {
    const numbers_t *stream = &reader->stream;
    size_t before = reader->links;
    for (dat_share_t *share = reader->shares; share < reader->shares + stream->threads; share++) {
        if (share->bad != SIZE_MAX)
            return FAIL_AT(reader, stream->consumed + share->bad,
                           "candidate %u is out of range; they are numbered from 1 to %u",
                           stream->numbers[share->bad], graph_candidates(reader->graph));
        share->first_link = reader->links;
        reader->links += share->links;
    }
    if (reader->links < reader->link_room) return true;
    double rest =
        1.5 * (double)reader->links * (double)(stream->size - stream->scanned) / (double)stream->scanned;
    reader->link_room =
        reader->links + 1 + (size_t)fmax(0, fmin(rest, (double)MAX_LINKS - (double)reader->links - 1));
    return graph_grow_links(reader->graph, before, reader->link_room, matrix_words(reader->graph),
                            stream->fault);
}

static void copy_share(const dat_reader_t *reader, const dat_share_t *share) {
    graph_t *graph = reader->graph;
    size_t words = matrix_words(graph);
    if (share->first == share->end) return;
    memcpy(graph->other + share->first_link, share->other, share->links * sizeof *share->other);
    memcpy((graph->blocks ? graph->blocks : graph->matrices) + share->first_link * words, share->matrices,
           share->links * words * sizeof *share->matrices);
    for (size_t link = share->first_link; graph->blocks && link < share->first_link + share->links; link++)
        graph->matrices[link] = block_reference(link * words, reader->positions, reader->positions);
    for (point_t i = share->first; i < share->end; i++)
        graph->first_link[reader->done + i + 1] += (link_t)share->first_link;
}

static bool link_wave(dat_reader_t *reader, uint32_t points) {
    int threads = reader->stream.threads;
    for (point_t t = 0, i = 0; t < (point_t)threads; t++) {
        reader->shares[t].first = i;
        while (i < points && reader->starts[i] * (size_t)threads < reader->starts[points] * (t + 1)) i++;
        reader->shares[t].end = i;
    }
    bool ok = true;
#pragma omp parallel for num_threads(threads) if (points > 64) schedule(static) reduction(&& : ok)
    for (int t = 0; t < threads; t++) ok = ok && link_share(reader, reader->shares + t);
    if (!ok || !place_shares(reader)) return false;
#pragma omp parallel for num_threads(threads) if (points > 64) schedule(static)
    for (int t = 0; t < threads; t++) copy_share(reader, reader->shares + t);
    numbers_consume(&reader->stream, reader->starts[points]);
    reader->done += points;
    return true;
}

static bool read_lists(dat_reader_t *reader) {
    numbers_t *stream = &reader->stream;
    for (uint32_t points = 0;;) {
        if (!find_lists(reader, &points) || !link_wave(reader, points)) return false;
        if (reader->done == reader->graph->points && stream->count)
            return FAIL_AT(reader, stream->consumed,
                           "numbers follow the last of the %u candidates; is a count or a degree wrong?",
                           graph_candidates(reader->graph));
        if (numbers_ended(stream)) return true;
        if (!numbers_scan(stream)) return false;
    }
}

static bool explain_one_sided(dat_reader_t *reader, candidate_t lister, candidate_t rival) {
    numbers_cursor_t cursor = numbers_rewind(&reader->stream);
    uint32_t degree = numbers_advance(&cursor, 3);
    for (candidate_t c = 0; c < lister; c++) degree = numbers_advance(&cursor, (size_t)degree + 1);
    while (degree > 0 && numbers_advance(&cursor, 1) != rival + 1) degree--;
    return FAIL(reader->stream.fault, PLACARD_BAD_INPUT,
                "%s:%zu: candidate %u lists %u, which does not list it back; conflicts must be symmetric",
                cursor.source->path, source_line(cursor.source, cursor.start), lister + 1, rival + 1);
}

/* The first of the point's candidates that lists a rival which does not list it back, times 2^32, plus that
 * rival. */
static uint64_t find_one_sided(const graph_t *graph, point_t p) {
    uint64_t first = UINT64_MAX;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        link_t back = graph_find_link(graph, graph->other[link], p);
        if (back != NO_LINK && graph->width == NARROW &&
            graph->matrices[back] == matrix_transpose(graph->matrices[link]))
            continue;
        for (position_t i = 0; i < graph_positions(graph, p); i++) {
            mask_t missing = graph_row(graph, link, i) &
                             ~(back == NO_LINK ? 0 : graph_column(graph, back, graph_row(graph, link, i), i));
            if (!missing) continue;
            uint64_t pair = (uint64_t)(graph->first_candidate[p] + i) << 32 |
                            (graph->first_candidate[graph->other[link]] + mask_first(missing));
            first = pair < first ? pair : first;
        }
    }
    return first;
}

static bool check_symmetry(dat_reader_t *reader) {
    const graph_t *graph = reader->graph;
    uint64_t first = UINT64_MAX;
#pragma omp parallel for num_threads(reader->stream.threads) schedule(dynamic, 512) reduction(min : first)
    for (point_t p = 0; p < graph->points; p++) {
        uint64_t pair = find_one_sided(graph, p);
        first = pair < first ? pair : first;
    }
    return first == UINT64_MAX || explain_one_sided(reader, (candidate_t)(first >> 32), (candidate_t)first);
}

static bool read_graph(dat_reader_t *reader) {
    reader->shares = POOL_ARRAY(&reader->stream.pool, dat_share_t, (size_t)reader->stream.threads);
    if (!reader->shares) return false;
    if (!read_header(reader)) return false;
    if (!read_lists(reader)) return false;
    return check_symmetry(reader);
}

bool dat_read(graph_t *graph, const char *path, const context_t *context) {
    return dat_read_source(graph, &(source_t){.path = path}, context);
}

bool dat_read_source(graph_t *graph, source_t *source, const context_t *context) {
    dat_reader_t reader = {.graph = graph};
    int threads = context->threads;
    bool ok = numbers_open(&reader.stream, source, context->kernels, threads, context->fault) &&
              read_graph(&reader);
    for (int t = 0; reader.shares && t < threads; t++) {
        free(reader.shares[t].other);
        free(reader.shares[t].matrices);
        free(reader.shares[t].slots);
    }
    free(reader.starts);
    numbers_close(&reader.stream);
    return ok;
}
