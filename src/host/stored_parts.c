#include "host/stored_parts.h"

#include <assert.h>
#include <errno.h>
#include <unistd.h>

#include "host/funnel.h"
#include "host/together.h"

static void share(cluster_t *cluster, void *bytes, size_t size) {
    if (cluster) cluster->broadcast(cluster, bytes, size);
}

#ifndef NDEBUG
static bool follow_each_other(const stored_rows_t *rows, cluster_t *cluster) {
    uint64_t before = (uint64_t)cluster_before(cluster, rows->count);
    uint64_t all = (uint64_t)cluster_total(cluster, rows->count);
    return all == rows->points && (rows->count == 0 || before == rows->first);
}
#endif

/* Rank 0 takes the rows of all ranks from `file`. */
static void deal_rows(const stored_rows_t *rows, funnel_end_t file, cluster_t *cluster) {
    assert(follow_each_other(rows, cluster));
    if (cluster_rank(cluster) == 0 && rows->count > 0) file.move(file.owner, rows->choice, rows->count);
    funnel_from_root(cluster, rows->choice, rows->count, file);
}

static void copy_rows(void *owner, void *bytes, size_t size) {
    const position_t **next = owner;
    memcpy(bytes, *next, size);
    *next += size;
}

/* Rank 0 gives the rows of all ranks to `file`. */
static void collect_rows(const stored_rows_t *rows, funnel_end_t file, cluster_t *cluster) {
    assert(follow_each_other(rows, cluster));
    const position_t *next = rows->choice;
    if (cluster_rank(cluster) == 0 && rows->count > 0) file.move(file.owner, rows->choice, rows->count);
    funnel_to_root(cluster, rows->count, (funnel_end_t){.move = copy_rows, .owner = (void *)&next}, file);
}

static void put_checkpoint_rows(void *writer, void *choice, size_t count) {
    checkpoint_put_choices(writer, choice, count);
}

bool stored_parts_write_checkpoint(const stored_rows_t *rows, const char *path,
                                   const checkpoint_t *checkpoint, const trace_t *trace, cluster_t *cluster,
                                   fault_t *fault) {
    bool is_root = cluster_rank(cluster) == 0;
    sink_t sink;
    checkpoint_writer_t writer = {0};
    if (!cluster_agree(cluster, !is_root || sink_open(&sink, path, fault), fault)) return false;
    if (is_root) {
        sink.durable = true;
        writer = checkpoint_begin(&sink, checkpoint, trace, rows->points);
    }
    collect_rows(rows, (funnel_end_t){.move = put_checkpoint_rows, .owner = &writer}, cluster);
    if (is_root) checkpoint_end(&writer);
    return cluster_agree(cluster, !is_root || sink_commit(&sink, fault), fault);
}

static void take_checkpoint_rows(void *reader, void *choice, size_t count) {
    checkpoint_take_choices(reader, choice, count);
}

bool stored_parts_read_checkpoint(const stored_rows_t *rows, const char *path, checkpoint_t *checkpoint,
                                  trace_t *trace, bool *found, cluster_t *cluster, fault_t *fault) {
    bool is_root = cluster_rank(cluster) == 0;
    *found = is_root && (access(path, F_OK) == 0 || errno != ENOENT);
    share(cluster, found, sizeof *found);
    if (!*found) return true;
    checkpoint_reader_t reader;
    if (is_root) checkpoint_reader_open(&reader, path, fault);
    deal_rows(rows, (funnel_end_t){.move = take_checkpoint_rows, .owner = &reader}, cluster);
    bool ok = !is_root || checkpoint_reader_close(&reader, checkpoint, trace, rows->points);
    if (!cluster_agree(cluster, ok, fault)) return false;
    share(cluster, checkpoint, sizeof *checkpoint);
    share(cluster, trace, sizeof *trace);
    return true;
}

bool stored_parts_write_sol(const stored_rows_t *rows, const char *path, uint64_t fingerprint,
                            objective_t objective, cluster_t *cluster, fault_t *fault) {
    sink_t piece;
    if (!together_open(&piece, path, cluster, fault)) return false;
    if (cluster_rank(cluster) == 0) sol_write_header(&piece, fingerprint, objective, false);
    sol_write_entries(&piece, rows->count, rows->choice);
    return together_commit(&piece, true, cluster, fault);
}

static void take_sol_rows(void *reader, void *choice, size_t count) {
    sol_take_entries(reader, choice, count);
}

bool stored_parts_read_sol(const stored_rows_t *rows, const char *path, uint32_t positions,
                           sol_findings_t *findings, cluster_t *cluster, fault_t *fault) {
    bool is_root = cluster_rank(cluster) == 0;
    sol_reader_t reader;
    if (is_root) sol_reader_open(&reader, path, rows->points, positions, fault);
    deal_rows(rows, (funnel_end_t){.move = take_sol_rows, .owner = &reader}, cluster);
    if (!cluster_agree(cluster, !is_root || sol_reader_close(&reader, findings), fault)) return false;
    share(cluster, findings, sizeof *findings);
    return true;
}
