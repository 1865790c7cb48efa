#include "readers/earlier.h"

#include <stdlib.h>

#include "readers/placement_join.h"
#include "readers/placement_match.h"
#include "scene/host.h"
#include "split/mail.h"

static bool check_some_match(const scene_t *scene, const table_t *table, bool has_match, lockstep_t *lockstep,
                             fault_t *fault) {
    if (lockstep_any(lockstep, has_match) || !lockstep_any(lockstep, scene->points > 0)) return true;
    size_t line = lockstep_first_line(lockstep, table->rows ? table_line(table, 0) : 0);
    return !line ||
           FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: none of these placements is for a point of %s; --start needs the ids that they "
                "were made with, see --id",
                table->path, line, scene->path);
}

static bool open_start(scene_t *scene, const placement_rows_t *rows) {
    scene->start.earlier = POOL_ARRAY(&scene->pool, earlier_t, scene->points);
    scene->start.vacated = POOL_ROOM(&scene->pool, box_t, rows->table.rows);
    return !scene->pool.failed;
}

static void vacate(start_t *start, const earlier_t *label) {
    if (!box_is_empty(label->box)) start->vacated[start->vacated_count++] = label->box;
}

static bool take_rows(scene_t *scene, placement_rows_t *rows, const point_t *point_of, fault_t *fault) {
    bool has_match = false;
    for (uint32_t row = 0; row < rows->table.rows; row++) {
        earlier_t label;
        if (!placement_rows_label(rows, row, &label, fault)) return false;
        has_match |= point_of[row] != NO_POINT;
        if (point_of[row] != NO_POINT)
            scene->start.earlier[point_of[row]] = label;
        else
            vacate(&scene->start, &label);
    }
    return check_some_match(scene, &rows->table, has_match, NULL, fault);
}

bool earlier_take(scene_t *scene, placement_rows_t *rows, fault_t *fault) {
    point_t *point_of = malloc(((size_t)rows->table.rows + 1) * sizeof *point_of);
    bool ok = point_of && open_start(scene, rows) &&
              placement_rows_match(rows, scene, true, point_of, fault) &&
              take_rows(scene, rows, point_of, fault);
    free(point_of);
    return ok;
}

typedef struct {
    point_t point;
    earlier_t label;
} posted_label_t;

/* Sends the labels of a part's rows to the ranks that have their points. */
typedef struct {
    scene_t *scene;
    placement_rows_t *rows;
    const address_t *point_of; /* per row */
    mail_t mail;
    bool has_match;
} label_sender_t;

static bool post_label(label_sender_t *sender, uint32_t row, fault_t *fault) {
    address_t home = sender->point_of[row];
    earlier_t label;
    if (!placement_rows_label(sender->rows, row, &label, fault)) return false;
    if (home.index == NO_POINT) {
        vacate(&sender->scene->start, &label);
        return true;
    }
    sender->has_match = true;
    posted_label_t *posted = mail_add(&sender->mail, home.rank, sizeof *posted);
    if (posted) *posted = (posted_label_t){.point = home.index, .label = label};
    return posted != NULL;
}

/* A part with a bad row goes on taking part, since one before it may yet find another. */
static bool send_labels(label_sender_t *sender, lockstep_t *lockstep, fault_t *fault) {
    enum { BATCH = 1 << 15 }; /* rows */
    uint32_t rows = sender->rows->table.rows, row = 0;
    bool ok = true;
    while (lockstep_any(lockstep, ok && row < rows)) {
        sender->mail.size = 0;
        for (uint32_t count = 0; ok && count < BATCH && row < rows; count++)
            ok = post_label(sender, row++, fault);
        if (!lockstep_check(lockstep, true) || !mail_route(&sender->mail, true, lockstep->cluster, fault))
            return false;
        for (packet_t packet = {0}; mail_next(&sender->mail, &packet);) {
            const posted_label_t *posted = (const void *)packet.bytes;
            sender->scene->start.earlier[posted->point] = posted->label;
        }
    }
    return lockstep_check(lockstep, ok);
}

static bool take_part(scene_t *scene, placement_rows_t *rows, lockstep_t *lockstep, fault_t *fault) {
    address_t *point_of = malloc(((size_t)rows->table.rows + 1) * sizeof *point_of);
    label_sender_t sender = {.scene = scene, .rows = rows, .point_of = point_of};
    bool ok = point_of && open_start(scene, rows) &&
              placement_rows_join(rows, scene, lockstep, point_of, fault) &&
              send_labels(&sender, lockstep, fault) &&
              check_some_match(scene, &rows->table, sender.has_match, lockstep, fault);
    mail_free(&sender.mail);
    free(point_of);
    return ok;
}

bool host_read_start(scene_t *scene, const scene_options_t *options, const context_t *context) {
    placement_rows_t rows;
    lockstep_t *lockstep = options->lockstep;
    bool ok = lockstep ? placement_rows_read_part(&rows, options->earlier_part, lockstep, context)
                       : placement_rows_read(&rows, options->earlier, "--start", context);
    bool is_divided = lockstep && cluster_ranks(lockstep->cluster) > 1;
    if (ok)
        ok = is_divided ? take_part(scene, &rows, lockstep, context->fault)
                        : earlier_take(scene, &rows, context->fault);
    table_free(&rows.table);
    return ok;
}
