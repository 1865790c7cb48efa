#include "io/dat.h"

#include <omp.h>

enum { PIECE = 1 << 16, BLOCK = 256 }; /* bytes scanned, and points linked, at a time */

typedef struct {
    const source_t *source;
    const kernels_t *kernels;
    int threads;
    fault_t *fault;
    graph_t *graph;
    uint32_t positions;
    uint64_t reciprocal; /* 2^38 / positions, rounded up: exact for every candidate number */
    uint32_t *numbers;
    size_t count;
    size_t *first_number; /* per point: where its first candidate's degree is */
    pool_t pool;
} reader_t;

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* The line of number `index`, or of the last one. */
static size_t line_of(const reader_t *reader, size_t index) {
    const char *text = reader->source->text;
    size_t start = 0;
    for (size_t at = 0, seen = 0; at < reader->source->size && seen <= index; at++) {
        if (is_blank(text[at]) || (at > 0 && !is_blank(text[at - 1]))) continue;
        start = at;
        seen++;
    }
    return source_line(reader->source, start);
}

#define FAIL_AT(reader, index, format, ...)                                                                  \
    FAIL((reader)->fault, PLACARD_BAD_INPUT, "%s:%zu: " format, (reader)->source->path,                      \
         line_of(reader, index), __VA_ARGS__)

static bool explain_bad_word(const reader_t *reader) {
    const source_t *source = reader->source;
    size_t start = 0, end = 0, count = 0;
    uint32_t number = 0;
    do {
        for (start = end; is_blank(source->text[start]);) start++;
        for (end = start; end < source->size && !is_blank(source->text[end]);) end++;
    } while (end < source->size &&
             reader->kernels->scan_numbers(source->text + start, end - start, &number, &count));
    bool digits = strspn(source->text + start, "0123456789") == end - start;
    return FAIL(reader->fault, PLACARD_BAD_INPUT, "%s:%zu: \"%s\" is %s", source->path,
                source_line(source, start), excerpt_of(source->text + start, end - start).text,
                digits ? "too large"
                       : "not a whole number of 0 or more, which is all that a .dat file holds");
}

/* Pieces meet at blanks. */
static size_t piece_start(const source_t *source, size_t piece) {
    size_t at = piece * PIECE < source->size ? piece * PIECE : source->size;
    size_t limit = at + PIECE < source->size ? at + PIECE : source->size;
    while (piece && at < limit && !is_blank(source->text[at])) at++;
    return at;
}

static bool scan(reader_t *reader) {
    const source_t *source = reader->source;
    size_t pieces = source->size / PIECE + 1, *first = POOL_ARRAY(&reader->pool, size_t, pieces + 1);
    if (!first) return false;
    for (bool counting = true;; counting = false) {
        bool ok = true;
#pragma omp parallel for num_threads(reader->threads) if (pieces > 2) schedule(dynamic) reduction(&& : ok)
        for (size_t piece = 0; piece < pieces; piece++) {
            size_t start = piece_start(source, piece), end = piece_start(source, piece + 1), count = 0;
            ok = ok && (end == source->size || is_blank(source->text[end])) &&
                 reader->kernels->scan_numbers(source->text + start, end - start,
                                               counting ? NULL : reader->numbers + first[piece], &count);
            if (counting) first[piece + 1] = count;
        }
        if (!ok || !counting) return ok || explain_bad_word(reader);
        for (size_t piece = 0; piece < pieces; piece++) first[piece + 1] += first[piece];
        reader->count = first[pieces];
        if (!memory_check(reader->count * sizeof *reader->numbers, source->path, reader->fault)) return false;
        reader->numbers = POOL_ARRAY(&reader->pool, uint32_t, reader->count);
        if (!reader->numbers) return false;
    }
}

static bool read_header(reader_t *reader, problem_t *problem) {
    if (reader->count < 2)
        return FAIL_AT(reader, 0, "the file %s; it must start with the numbers of points and of positions",
                       reader->count ? "has one number" : "is empty");
    uint32_t points = reader->numbers[0], positions = reader->positions = reader->numbers[1];
    if (positions < 1 || positions > MAX_POSITIONS)
        return FAIL_AT(reader, 1, "%u positions for each point; there must be 1 to %d", positions,
                       MAX_POSITIONS);
    if ((uint64_t)points * positions > reader->count - 2)
        return FAIL_AT(
            reader, 0,
            "the file cannot hold %u points of %u positions: it has only %zu more numbers; is it cut short?",
            points, positions, reader->count - 2);
    reader->reciprocal = (((uint64_t)1 << 38) + positions - 1) / positions;
    reader->graph = &problem->graph;
    return problem_open(problem, points, NULL, positions, reader->fault);
}

static bool find_lists(reader_t *reader) {
    uint32_t points = reader->graph->points;
    reader->first_number = POOL_ARRAY(&reader->pool, size_t, points + 1);
    if (!reader->first_number) return false;
    size_t at = 2;
    for (point_t p = 0; p < points; p++) {
        reader->first_number[p] = at;
        for (uint32_t i = 0; i < reader->positions; i++, at += 1 + (size_t)reader->numbers[at])
            if (at >= reader->count || reader->numbers[at] >= reader->count - at)
                return FAIL_AT(reader, at,
                               "the file ends within the list of candidate %u, of %u; is it cut short, or a "
                               "degree wrong?",
                               p * reader->positions + i + 1, points * reader->positions);
    }
    reader->first_number[points] = at;
    return at == reader->count ||
           FAIL_AT(reader, at,
                   "%zu numbers follow the last of the %u candidates; is a count or a degree wrong?",
                   reader->count - at, points * reader->positions);
}

static point_t owner_of(const reader_t *reader, candidate_t candidate) {
    return (point_t)((__uint128_t)candidate * reader->reciprocal >> 38);
}

/* Lists the other points that a point's lists name, into `others` unless that is NULL, and returns how many
 * there are. `seen` marks them with `mark`. Sets `bad` to a number that is out of range, if there is one. */
static uint32_t list_others(const reader_t *reader, point_t p, uint32_t *seen, uint32_t mark, point_t *others,
                            size_t *bad) {
    uint32_t candidates = graph_candidates(reader->graph), count = 0;
    seen[p] = mark;
    for (size_t at = reader->first_number[p]; at < reader->first_number[p + 1];) {
        size_t end = at + 1 + reader->numbers[at];
        for (at++; at < end; at++) {
            if (reader->numbers[at] - 1 >= candidates) {
                *bad = at < *bad ? at : *bad;
                return 0;
            }
            point_t q = owner_of(reader, reader->numbers[at] - 1);
            if (others) others[count] = q;
            count += seen[q] != mark;
            seen[q] = mark;
        }
    }
    return count;
}

static void link_point(const reader_t *reader, point_t p, uint32_t *seen, uint32_t *others) {
    graph_t *graph = reader->graph;
    size_t bad = SIZE_MAX;
    uint32_t degree = list_others(reader, p, seen, graph->points + p + 1, others, &bad);
    points_sort(others, degree);
    memcpy(graph->other + graph->first_link[p], others, degree * sizeof *others);
    uint32_t *link_of = others; /* the list has been copied, so its room is free */
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
        link_of[graph->other[link]] = link;
    size_t at = reader->first_number[p];
    for (position_t i = 0; i < reader->positions; i++) {
        size_t end = at + 1 + reader->numbers[at];
        for (at++; at < end; at++) {
            candidate_t rival = reader->numbers[at] - 1;
            point_t q = owner_of(reader, rival);
            if (q != p) graph_add_row(graph, link_of[q], i, mask_of(rival - q * reader->positions));
        }
    }
}

static bool link_points(reader_t *reader) {
    graph_t *graph = reader->graph;
    uint32_t points = graph->points;
    int threads = reader->threads < (int)(points / BLOCK) + 1 ? reader->threads : (int)(points / BLOCK) + 1;
    size_t stride = 2 * (size_t)points + 16, bad = SIZE_MAX;
    uint32_t *scratch = POOL_ARRAY(&reader->pool, uint32_t, stride * (size_t)threads);
    if (!scratch) return false;
#pragma omp parallel for num_threads(threads) schedule(dynamic, BLOCK) reduction(min : bad)
    for (point_t p = 0; p < points; p++)
        graph->first_link[p + 1] =
            list_others(reader, p, scratch + stride * (size_t)omp_get_thread_num(), p + 1, NULL, &bad);
    if (bad != SIZE_MAX)
        return FAIL_AT(reader, bad, "candidate %u is out of range; they are numbered from 1 to %u",
                       reader->numbers[bad], graph_candidates(graph));
    if (!graph_open_links(graph, reader->fault)) return false;
#pragma omp parallel for num_threads(threads) schedule(dynamic, BLOCK)
    for (point_t p = 0; p < points; p++) {
        uint32_t *seen = scratch + stride * (size_t)omp_get_thread_num();
        link_point(reader, p, seen, seen + points);
    }
    return true;
}

/* Where the point's lists name a rival that does not name it back, or SIZE_MAX. */
static size_t find_one_sided(const reader_t *reader, point_t p, candidate_t *lister) {
    size_t at = reader->first_number[p];
    for (position_t i = 0; i < reader->positions; i++) {
        size_t end = at + 1 + reader->numbers[at];
        *lister = p * reader->positions + i;
        for (at++; at < end; at++) {
            candidate_t rival = reader->numbers[at] - 1;
            point_t q = owner_of(reader, rival);
            link_t back = graph_find_link(reader->graph, q, p);
            if (q != p && (back == NO_LINK || !graph_overlap(reader->graph, back,
                                                             (position_t)(rival - q * reader->positions), i)))
                return at;
        }
    }
    return SIZE_MAX;
}

static bool is_mirrored(const reader_t *reader, point_t p) {
    const graph_t *graph = reader->graph;
    candidate_t lister = 0;
    if (graph->width != NARROW) return find_one_sided(reader, p, &lister) == SIZE_MAX;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
        link_t back = graph_find_link(graph, graph->other[link], p);
        if (back == NO_LINK || graph->matrices[back] != matrix_transpose(graph->matrices[link])) return false;
    }
    return true;
}

static bool check_symmetry(const reader_t *reader) {
    uint32_t points = reader->graph->points;
    bool ok = true;
#pragma omp parallel for num_threads(reader->threads) if (points > BLOCK) schedule(dynamic, BLOCK) reduction(&& : ok)
    for (point_t p = 0; p < points; p++) ok = ok && is_mirrored(reader, p);
    for (point_t p = 0; !ok && p < points; p++) {
        candidate_t lister = 0;
        size_t at = find_one_sided(reader, p, &lister);
        if (at != SIZE_MAX)
            return FAIL_AT(reader, at,
                           "candidate %u lists %u, which does not list it back; conflicts must be symmetric",
                           lister + 1, reader->numbers[at]);
    }
    return ok;
}

bool dat_read(problem_t *problem, const source_t *source, const kernels_t *kernels, int threads,
              fault_t *fault) {
    reader_t reader = {.source = source, .kernels = kernels, .threads = threads, .fault = fault};
    bool ok = scan(&reader) && read_header(&reader, problem) && find_lists(&reader) && link_points(&reader) &&
              check_symmetry(&reader);
    pool_release(&reader.pool);
    return ok;
}
