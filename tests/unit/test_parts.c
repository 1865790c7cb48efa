/* Files that ranks read and write in parts. The ranks are threads here, and their messages go through pipes.
 */
#include <dirent.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "host/stored_parts.h"
#include "host/together.h"
#include "support.h"

enum { MOST_RANKS = 4, POINTS = 200003, POSITIONS = 12 };

typedef struct {
    cluster_t cluster;
    pthread_t thread;
    stored_rows_t rows;
    bool ok, found;
    fault_t fault;
    checkpoint_t checkpoint;
    trace_t trace;
    sol_findings_t findings;
} rank_t;

typedef bool task_fn(rank_t *rank, cluster_t *cluster, const char *path);

typedef struct {
    rank_t rank[MOST_RANKS];
    int pipes[MOST_RANKS][MOST_RANKS][2];
    task_fn *task;
    const char *path;
    position_t choice[POINTS];
} thread_ranks_t;

/* The rows of each rank. */
typedef struct {
    uint32_t ranks, count[MOST_RANKS];
} division_t;

static const division_t divisions[] = {
    {1, {POINTS}}, {2, {65536, POINTS - 65536}}, {3, {POINTS, 0, 0}}, {4, {0, 150000, 0, POINTS - 150000}}};

#define EACH_DIVISION(division)                                                                              \
    for (const division_t *(division) = divisions; (division) < divisions + COUNT_OF(divisions); (division)++)

static thread_ranks_t team;

static void trade(cluster_t *cluster, const parcel_t *out, size_t out_count, const parcel_t *in,
                  size_t in_count) {
    for (size_t i = 0; i < out_count; i++)
        if (write(team.pipes[cluster->rank][out[i].rank][1], out[i].bytes, out[i].size) < 0) abort();
    for (size_t i = 0; i < in_count; i++)
        for (size_t done = 0; done < in[i].size;) {
            ssize_t got =
                read(team.pipes[in[i].rank][cluster->rank][0], (char *)in[i].bytes + done, in[i].size - done);
            if (got <= 0) abort();
            done += (size_t)got;
        }
}

static void spread(cluster_t *cluster, uint32_t from, void *bytes, size_t size) {
    if (cluster->rank != from) trade(cluster, NULL, 0, &(parcel_t){from, bytes, size}, 1);
    for (uint32_t to = 0; cluster->rank == from && to < cluster->ranks; to++)
        if (to != from) trade(cluster, &(parcel_t){to, bytes, size}, 1, NULL, 0);
}

static void broadcast(cluster_t *cluster, void *bytes, size_t size) {
    spread(cluster, 0, bytes, size);
}

static int64_t sum_below(cluster_t *cluster, int64_t number, uint32_t end) {
    int64_t total = 0;
    for (uint32_t from = 0; from < cluster->ranks; from++) {
        int64_t theirs = number;
        spread(cluster, from, &theirs, sizeof theirs);
        if (from < end) total += theirs;
    }
    return total;
}

static void sum(cluster_t *cluster, int64_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) numbers[i] = sum_below(cluster, numbers[i], cluster->ranks);
}

static int64_t before(cluster_t *cluster, int64_t number) {
    return sum_below(cluster, number, cluster->rank);
}

static bool agree(cluster_t *cluster, bool ok, fault_t *fault) {
    int64_t failed = cluster_total(cluster, ok ? 0 : 1 << cluster->rank);
    if (failed) spread(cluster, (uint32_t)__builtin_ctzll((uint64_t)failed), fault, sizeof *fault);
    return !failed;
}

static void *run_rank(void *argument) {
    rank_t *rank = argument;
    const char *path = rank->cluster.rank == 0 ? team.path : "only rank 0 knows the path";
    rank->ok = team.task(rank, rank->cluster.ranks > 1 ? &rank->cluster : NULL, path);
    return NULL;
}

/* Returns the message on which all ranks agree, which is "" after success. */
static const char *run_team(const division_t *division, task_fn *task, const char *path) {
    team.task = task;
    team.path = path;
    for (uint32_t i = 0; i < MOST_RANKS * MOST_RANKS; i++)
        assert_int_equal(pipe(team.pipes[i / MOST_RANKS][i % MOST_RANKS]), 0);
    for (uint32_t r = 0, first = 0; r < division->ranks; first += division->count[r++]) {
        team.rank[r] = (rank_t){.cluster = {.rank = r,
                                            .ranks = division->ranks,
                                            .agree = agree,
                                            .broadcast = broadcast,
                                            .sum = sum,
                                            .before = before,
                                            .trade = trade},
                                .rows = {.points = POINTS,
                                         .first = first,
                                         .count = division->count[r],
                                         .choice = division->count[r] ? team.choice + first : NULL}};
        assert_int_equal(pthread_create(&team.rank[r].thread, NULL, run_rank, team.rank + r), 0);
    }
    for (uint32_t r = 0; r < division->ranks; r++) pthread_join(team.rank[r].thread, NULL);
    for (uint32_t i = 0; i < 2 * MOST_RANKS * MOST_RANKS; i++)
        close(team.pipes[i / 2 / MOST_RANKS][i / 2 % MOST_RANKS][i % 2]);
    for (uint32_t r = 0; r < division->ranks; r++) {
        assert_string_equal(team.rank[r].fault.message, team.rank[0].fault.message);
        assert_int_equal(team.rank[r].ok, !*team.rank[0].fault.message);
    }
    return team.rank[0].fault.message;
}

static position_t expected[POINTS];

static void draw_labeling(void) {
    for (uint32_t p = 0; p < POINTS; p++) {
        uint64_t drawn = rng_mix(p) % (POSITIONS + 1);
        team.choice[p] = expected[p] = drawn == POSITIONS ? HIDDEN : (position_t)drawn;
    }
}

static source_t read_file(const char *path) {
    source_t source;
    assert_true(source_read(&source, path, &(fault_t){0}));
    return source;
}

static const char *write_file(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    gzFile file = gzopen(path, strstr(name, ".gz") ? "wb1" : "wbT");
    assert_int_equal(gzfwrite(bytes, 1, size, file), size);
    assert_int_equal(gzclose(file), Z_OK);
    return path;
}

static void assert_file_has(const char *path, const source_t *wanted) {
    source_t written = read_file(path);
    assert_int_equal(written.size, wanted->size);
    assert_memory_equal(written.text, wanted->text, wanted->size);
    source_free(&written);
}

static const checkpoint_t head = {.instance = 11,
                                  .scoring = 12,
                                  .algorithm = "split",
                                  .seed = 13,
                                  .progress = 14,
                                  .microseconds = 15,
                                  .runs = 16,
                                  .bound = -17,
                                  .labelings = 1};
static const trace_t rises = {.entry = {{1, 2}, {3, 4}, {5, 6}}, .count = 3};

static const position_t *labeling_at(__attribute__((unused)) void *owner, uint32_t index) {
    static const position_t other[POINTS];
    return index == 0 ? expected : other;
}

static source_t whole_checkpoint(const checkpoint_t *checkpoint, uint32_t points) {
    sink_t sink;
    sink_open_memory(&sink, "");
    checkpoint_write(&sink, checkpoint, &rises, points, labeling_at, NULL, NULL);
    assert_true(sink_flush(&sink));
    return (source_t){.text = sink.kept, .size = sink.kept_size};
}

static bool write_checkpoint(rank_t *rank, cluster_t *cluster, const char *path) {
    bool is_root = cluster_rank(cluster) == 0;
    return stored_parts_write_checkpoint(&rank->rows, path, is_root ? &head : NULL, is_root ? &rises : NULL,
                                         cluster, &rank->fault);
}

static bool read_checkpoint(rank_t *rank, cluster_t *cluster, const char *path) {
    return stored_parts_read_checkpoint(&rank->rows, path, &rank->checkpoint, &rank->trace, &rank->found,
                                        cluster, &rank->fault);
}

TEST(a_checkpoint_in_parts_is_that_of_the_whole) {
    draw_labeling();
    source_t whole = whole_checkpoint(&head, POINTS);
    EACH_DIVISION(division) {
        const char *path = scratch_file("parts.ckpt", "old");
        assert_string_equal(run_team(division, write_checkpoint, path), "");
        assert_file_has(path, &whole);
        assert_non_null(
            strstr(run_team(division, write_checkpoint, scratch_path("no/folder")), "cannot write"));
    }
    source_free(&whole);
}

TEST(the_first_labeling_of_a_checkpoint_reaches_its_ranks) {
    draw_labeling();
    checkpoint_t of_proof = head;
    of_proof.labelings = 3;
    of_proof.records = (struct component_record[]){{.key = 1, .bound = 2}, {.key = 3, .bound = 4}};
    of_proof.record_count = 2;
    source_t whole = whole_checkpoint(&of_proof, POINTS);
    EACH_DIVISION(division) {
        memset(team.choice, 77, POINTS);
        const char *path = write_file(division->ranks == 2 ? "whole.gz" : "whole", whole.text, whole.size);
        assert_string_equal(run_team(division, read_checkpoint, path), "");
        assert_memory_equal(team.choice, expected, POINTS);
        const rank_t *last = team.rank + division->ranks - 1;
        assert_true(last->found);
        assert_memory_equal(&last->checkpoint, &head, offsetof(checkpoint_t, labelings));
        assert_memory_equal(&last->trace, &rises, sizeof rises);
        assert_string_equal(run_team(division, read_checkpoint, scratch_path("none")), "");
        assert_false(last->found);
    }
    source_free(&whole);
}

static void assert_refused(task_fn *task, const char *path, const char *cause) {
    EACH_DIVISION(division) {
        const char *message = run_team(division, task, path);
        if (strncmp(message, path, strlen(path)) != 0 || !strstr(message, cause))
            fail_msg("\"%s\" lacks \"%s\"", message, cause);
    }
}

TEST(a_damaged_checkpoint_is_refused_on_all_ranks) {
    draw_labeling();
    source_t whole = whole_checkpoint(&head, POINTS), other = whole_checkpoint(&head, POINTS - 500);
    assert_refused(read_checkpoint, write_file("bad", "", 0), "not a placard checkpoint");
    assert_refused(read_checkpoint, write_file("bad", whole.text, 100), "is cut short");
    assert_refused(read_checkpoint, write_file("bad", whole.text, whole.size - 1), "checksum is wrong");
    assert_refused(read_checkpoint, write_file("bad", other.text, other.size), "for another instance");
    const size_t places[] = {96, 97, 150, 170000, whole.size - 5, whole.size - 1};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        whole.text[places[i]] ^= 4;
        assert_refused(read_checkpoint, write_file("bad", whole.text, whole.size), "checksum is wrong");
        whole.text[places[i]] ^= 4;
    }
    source_free(&whole);
    source_free(&other);
}

#define SOL_HEADER "# placard labeling 1\n# instance 0123456789abcdef\n# objective select\n"

static source_t whole_sol(const char *start, const char *line_end, uint32_t entries, const char *end) {
    source_t sol = {0};
    FILE *file = open_memstream(&sol.text, &sol.size);
    fputs(start, file);
    for (uint32_t p = 0; p < entries; p++) fprintf(file, "%d%s", (expected[p] + 1) % 256, line_end);
    fputs(end, file);
    fclose(file);
    return sol;
}

static bool write_sol(rank_t *rank, cluster_t *cluster, const char *path) {
    return stored_parts_write_sol(&rank->rows, path, 0x0123456789abcdef, OBJECTIVE_SELECT, cluster,
                                  &rank->fault);
}

static bool read_sol(rank_t *rank, cluster_t *cluster, const char *path) {
    return stored_parts_read_sol(&rank->rows, path, POSITIONS, &rank->findings, cluster, &rank->fault) &&
           sol_entries_fit(&rank->findings, &rank->fault);
}

TEST(a_labeling_in_parts_is_that_of_the_whole) {
    draw_labeling();
    source_t whole = whole_sol(SOL_HEADER, "\n", POINTS, "");
    EACH_DIVISION(division)
    for (int zipped = 0; zipped < 2; zipped++) {
        const char *path = scratch_file(zipped ? "parts.sol.gz" : "parts.sol", "old");
        assert_string_equal(run_team(division, write_sol, path), "");
        assert_file_has(path, &whole);
    }
    source_free(&whole);
}

enum { REPEATS = 9 }; /* so that a piece is copied in several steps */

static bool write_repeated(rank_t *rank, cluster_t *cluster, const char *path) {
    sink_t piece;
    if (!together_open(&piece, path, cluster, &rank->fault)) return false;
    for (uint32_t i = 0; i < REPEATS * rank->rows.count; i++)
        sink_char(&piece, (char)rank->rows.choice[i / REPEATS]);
    return together_commit(&piece, piece.kept == NULL, cluster, &rank->fault);
}

TEST(large_pieces_are_joined_without_being_kept) {
    static char whole[REPEATS * POINTS];
    draw_labeling();
    for (size_t i = 0; i < sizeof whole; i++) whole[i] = (char)expected[i / REPEATS];
    EACH_DIVISION(division) {
        const char *path = scratch_file("large", "old");
        assert_string_equal(run_team(division, write_repeated, path), "");
        assert_file_has(path, &(source_t){.text = whole, .size = sizeof whole});
    }
}

static bool fail_on_last_rank(rank_t *rank, cluster_t *cluster, const char *path) {
    sink_t piece;
    if (!together_open(&piece, path, cluster, &rank->fault)) return false;
    sink_bytes(&piece, rank->rows.choice, rank->rows.count);
    return together_commit(&piece, cluster_rank(cluster) + 1 < cluster_ranks(cluster), cluster, &rank->fault);
}

TEST(a_failure_on_one_rank_leaves_the_old_file_and_no_other) {
    const char *path = scratch_file("kept", "old");
    EACH_DIVISION(division) assert_string_equal(run_team(division, fail_on_last_rank, path), "out of memory");
    assert_file_has(path, &(source_t){.text = "old", .size = 3});
    DIR *folder = opendir(scratch_path("."));
    assert_non_null(folder);
    for (const struct dirent *entry; (entry = readdir(folder));)
        assert_null(strstr(entry->d_name, ".placard"));
    closedir(folder);
}

static void assert_read(const char *name, source_t sol, size_t header_line) {
    const char *path = write_file(name, sol.text, sol.size);
    source_free(&sol);
    EACH_DIVISION(division) {
        memset(team.choice, 77, POINTS);
        assert_string_equal(run_team(division, read_sol, path), "");
        assert_memory_equal(team.choice, expected, POINTS);
        const sol_header_t *header = &team.rank[division->ranks - 1].findings.header;
        assert_int_equal(header->line, header_line);
        assert_int_equal(header->fingerprint, header_line ? 0x0123456789abcdef : 0);
    }
}

/* As UTF-16, after a comment of `faces` characters that each take two units. */
static source_t widen(source_t narrow, size_t faces) {
    source_t wide = {0};
    FILE *file = open_memstream(&wide.text, &wide.size);
    fwrite("\xff\xfe#\0 \0", 1, 6, file);
    for (size_t i = 0; i < faces; i++) fwrite("\x3d\xd8\x00\xde", 1, 4, file);
    fwrite("\n", 1, 2, file);
    for (size_t i = 0; i < narrow.size; i++) fwrite((char[]){narrow.text[i], 0}, 1, 2, file);
    fclose(file);
    source_free(&narrow);
    return wide;
}

TEST(a_labeling_reaches_its_ranks_however_it_was_saved) {
    draw_labeling();
    assert_read("plain.sol", whole_sol(SOL_HEADER, "\n", POINTS, ""), 2);
    assert_read("zipped.sol.gz", whole_sol("\xef\xbb\xbf", " \n\n", POINTS, "# no line end"), 0);
    assert_read("crlf.sol", whole_sol("", "\r\n", POINTS, SOL_HEADER), POINTS + 2);
    assert_read("cr.sol", whole_sol("", "\r", POINTS, SOL_HEADER), POINTS + 2);
    assert_read("wide.sol", widen(whole_sol(SOL_HEADER, "\r\n", POINTS, ""), 50000), 3);
}

static void assert_sol_refused(uint32_t entries, const char *end, const char *cause) {
    source_t sol = whole_sol(SOL_HEADER, "\r\n", entries, end);
    assert_refused(read_sol, write_file("bad.sol", sol.text, sol.size), cause);
    source_free(&sol);
}

TEST(a_bad_labeling_is_refused_with_its_line) {
    draw_labeling();
    assert_sol_refused(180000, "x1\n", ":180004: \"x1\" is not a candidate's number");
    assert_sol_refused(180000, "13\n", ":180004: candidate 13 is out of range; point 180001 has 12");
    assert_sol_refused(7, "4294967297\n", ":11: candidate 4294967297 is out of range");
    assert_sol_refused(180000, "\n", ":180004: only 180000 entries for 200003 points");
    assert_sol_refused(POINTS, "1", ":200007: more entries than the 200003 points");
    assert_sol_refused(5, "x\n# placard labeling 3\n", ":10: this labeling has a format newer");
    assert_refused(read_sol, scratch_file("empty.sol", ""), ":1: only 0 entries");
    assert_refused(read_sol, scratch_path("none.sol"), "cannot open");
    assert_refused(read_sol, scratch_path("."), "cannot read");
    assert_refused(read_sol, write_file("odd.sol", "1\0\n\0002", 5), ":2: this is not valid UTF-16LE text");

    source_t sol = whole_sol(SOL_HEADER, "\n", POINTS, "");
    const char *path = write_file("cut.sol.gz", sol.text, sol.size);
    assert_int_equal(truncate(path, 90000), 0);
    fault_t of_whole = {0};
    source_free(&sol);
    assert_false(source_read(&sol, path, &of_whole));
    source_free(&sol);
    assert_refused(read_sol, path, of_whole.message);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_checkpoint_in_parts_is_that_of_the_whole),
        cmocka_unit_test(the_first_labeling_of_a_checkpoint_reaches_its_ranks),
        cmocka_unit_test(a_damaged_checkpoint_is_refused_on_all_ranks),
        cmocka_unit_test(a_labeling_in_parts_is_that_of_the_whole),
        cmocka_unit_test(large_pieces_are_joined_without_being_kept),
        cmocka_unit_test(a_failure_on_one_rank_leaves_the_old_file_and_no_other),
        cmocka_unit_test(a_labeling_reaches_its_ranks_however_it_was_saved),
        cmocka_unit_test(a_bad_labeling_is_refused_with_its_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
