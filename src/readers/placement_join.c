#include "readers/placement_join.h"

#include <stdlib.h>

#include "readers/placement_keys.h"
#include "split/mail.h"

typedef struct {
    uint64_t key;
    address_t address;
} keyed_address_t;

/* The points, or the rows, whose keys name this rank: by key, and then in the order of their file. */
typedef struct {
    keyed_address_t *items; /* malloc'd */
    size_t count;
} arrivals_t;

typedef struct {
    placement_keys_t keys;
    lockstep_t *lockstep;
    fault_t *fault;
    address_t *point_of; /* per row of this rank */
    bool *is_taken;      /* per point of this rank */
    mail_t mail;
} joiner_t;

typedef struct {
    address_t point, row;
} match_t;

static uint64_t order_of(address_t address) {
    return (uint64_t)address.rank << 32 | address.index;
}

static int compare_keyed(const void *a, const void *b) {
    const keyed_address_t *first = a, *second = b;
    if (first->key != second->key) return first->key < second->key ? -1 : 1;
    return (order_of(first->address) > order_of(second->address)) -
           (order_of(first->address) < order_of(second->address));
}

static bool post_key(joiner_t *joiner, uint64_t key, uint32_t index) {
    const cluster_t *cluster = joiner->lockstep->cluster;
    keyed_address_t *posted =
        mail_add(&joiner->mail, (uint32_t)(key % cluster_ranks(cluster)), sizeof *posted);
    if (posted) *posted = (keyed_address_t){.key = key, .address = {cluster_rank(cluster), index}};
    return posted != NULL;
}

static bool route(joiner_t *joiner) {
    return lockstep_check(joiner->lockstep, true) &&
           mail_route(&joiner->mail, true, joiner->lockstep->cluster, joiner->fault);
}

static bool receive_keys(joiner_t *joiner, arrivals_t *arrivals) {
    if (!route(joiner)) return false;
    size_t count = 0;
    for (packet_t packet = {0}; mail_next(&joiner->mail, &packet);) count++;
    arrivals->items = malloc((count + 1) * sizeof *arrivals->items);
    if (!arrivals->items) return false;
    for (packet_t packet = {0}; mail_next(&joiner->mail, &packet);)
        memcpy(arrivals->items + arrivals->count++, packet.bytes, sizeof *arrivals->items);
    mail_free(&joiner->mail);
    qsort(arrivals->items, arrivals->count, sizeof *arrivals->items, compare_keyed);
    return true;
}

static bool send_free_points(joiner_t *joiner, arrivals_t *points) {
    for (point_t p = 0; p < joiner->keys.scene->points; p++)
        if (!joiner->is_taken[p] && !post_key(joiner, placement_key_of_point(&joiner->keys, p), p))
            return false;
    return receive_keys(joiner, points);
}

static bool send_free_rows(joiner_t *joiner, arrivals_t *rows) {
    for (uint32_t row = 0; row < joiner->keys.rows->table.rows; row++) {
        if (joiner->point_of[row].index != NO_POINT) continue;
        if (!post_key(joiner, placement_key_of_row(&joiner->keys, row), row)) return false;
    }
    return receive_keys(joiner, rows);
}

static size_t line_at(const joiner_t *joiner, address_t point) {
    bool is_here = point.rank == cluster_rank(joiner->lockstep->cluster);
    return lockstep_first_line(joiner->lockstep, is_here ? scene_line(joiner->keys.scene, point.index) : 0);
}

/* Names the first point of the input whose id comes again, and the next with that id. */
static bool check_unique(const joiner_t *joiner, const arrivals_t *points) {
    address_t twins[2] = {{0}};
    double earliest = INFINITY;
    for (const keyed_address_t *point = points->items; point + 1 < points->items + points->count; point++) {
        if (point[0].key != point[1].key || (double)order_of(point->address) >= earliest) continue;
        earliest = (double)order_of(point->address);
        twins[0] = point[0].address;
        twins[1] = point[1].address;
    }
    double negated = -earliest;
    lockstep_widen(joiner->lockstep, &negated, 1);
    bool has_first = isfinite(earliest) && earliest == -negated;
    if (!lockstep_take_first(joiner->lockstep, has_first, twins, sizeof twins)) return true;
    size_t first_line = line_at(joiner, twins[0]);
    size_t second_line = line_at(joiner, twins[1]);
    return placement_keys_refuse_twins(&joiner->keys, first_line, second_line, joiner->fault);
}

static bool post_match(joiner_t *joiner, uint32_t rank, match_t match) {
    match_t *posted = mail_add(&joiner->mail, rank, sizeof *posted);
    if (posted) *posted = match;
    return posted != NULL;
}

/* Points and rows with one key match in their order. The ranks of both hear of it. */
static bool post_matches(joiner_t *joiner, const arrivals_t *points, const arrivals_t *rows) {
    for (size_t p = 0, r = 0; p < points->count && r < rows->count;) {
        keyed_address_t point = points->items[p], row = rows->items[r];
        p += point.key <= row.key;
        r += row.key <= point.key;
        if (point.key != row.key) continue;
        match_t match = {.point = point.address, .row = row.address};
        if (!post_match(joiner, match.point.rank, match)) return false;
        if (match.row.rank != match.point.rank && !post_match(joiner, match.row.rank, match)) return false;
    }
    return true;
}

static bool receive_matches(joiner_t *joiner) {
    if (!route(joiner)) return false;
    uint32_t rank = cluster_rank(joiner->lockstep->cluster);
    for (packet_t packet = {0}; mail_next(&joiner->mail, &packet);) {
        const match_t *match = (const void *)packet.bytes;
        if (match->point.rank == rank) joiner->is_taken[match->point.index] = true;
        if (match->row.rank == rank) joiner->point_of[match->row.index] = match->point;
    }
    mail_free(&joiner->mail);
    return true;
}

/* Matches the points and the rows that are still free. */
static bool join(joiner_t *joiner) {
    bool has_free_row = false;
    for (uint32_t row = 0; !has_free_row && row < joiner->keys.rows->table.rows; row++)
        has_free_row = joiner->point_of[row].index == NO_POINT;
    if (!lockstep_any(joiner->lockstep, has_free_row)) return true;
    arrivals_t points = {0}, rows = {0};
    bool needs_unique = !joiner->keys.by_place && !joiner->keys.is_loose;
    bool ok = send_free_points(joiner, &points) && (!needs_unique || check_unique(joiner, &points)) &&
              send_free_rows(joiner, &rows) && post_matches(joiner, &points, &rows);
    free(points.items);
    free(rows.items);
    return ok && receive_matches(joiner);
}

bool placement_rows_join(placement_rows_t *rows, const scene_t *scene, lockstep_t *lockstep,
                         address_t *point_of, fault_t *fault) {
    joiner_t joiner = {.keys = {.rows = rows, .scene = scene, .source = scene},
                       .lockstep = lockstep,
                       .fault = fault,
                       .point_of = point_of,
                       .is_taken = calloc((size_t)scene->points + 1, sizeof(bool))};
    if (!joiner.is_taken) return false;
    for (uint32_t row = 0; row < rows->table.rows; row++) point_of[row] = (address_t){.index = NO_POINT};
    placement_keys_choose(&joiner.keys);
    bool ok = join(&joiner);
    joiner.keys.is_loose = true;
    ok = ok && join(&joiner);
    mail_free(&joiner.mail);
    free(joiner.is_taken);
    return ok;
}
