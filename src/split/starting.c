#include "split/starting.h"

#include "candidates/label_index.h"
#include "derived/held.h"
#include "split/visit.h"

bool starting_recall(tiled_map_t *map, const context_t *context) {
    share_t *home = &map->home;
    candidates_t candidates;
    home->marks = POOL_ARRAY(&home->scene.pool, uint8_t, home->scene.points);
    bool ok = share_candidates(&candidates, home) && home->marks;
    if (ok) held_recall(&home->scene, &candidates, home->choice);
    for (point_t p = 0; ok && p < home->scene.points; p++)
        if (!held_is_unchanged(&home->scene, &candidates, p, home->choice[p])) home->marks[p] = MARK_EDITED;
    candidates_free(&candidates);
    return cluster_agree(map->cluster, ok, context->fault);
}

static int64_t repair_alone(const tiled_map_t *map) {
    const share_t *home = &map->home;
    int64_t changed = 0;
    for (point_t p = 0; p < home->scene.points; p++) {
        mask_t open = share_open_positions(home, p);
        position_t before = home->choice[p];
        if (before < MAX_POSITIONS && mask_has(open, before)) continue;
        home->choice[p] = open && map->objective != OBJECTIVE_SELECT ? mask_first(open) : HIDDEN;
        changed += home->choice[p] != before;
    }
    return changed;
}

static bool is_edited(const share_t *share, point_t point) {
    return share->marks && (share->marks[point] & MARK_EDITED);
}

static bool gives_way(const label_index_t *labels, const share_t *excerpt, point_t p) {
    point_t other = 0;
    label_shape_t shape = candidates_shape(labels->candidates, p, excerpt->choice[p]);
    for (blockers_t blockers = label_index_blockers(labels, p, shape); blockers_next(&blockers, &other);)
        if (is_edited(excerpt, p) == is_edited(excerpt, other) ? other < p : is_edited(excerpt, p))
            return true;
    return false;
}

static bool find_overlaps(const void *user, tile_visit_t *visit) {
    (void)user;
    const share_t *excerpt = &visit->excerpt;
    candidates_t candidates = candidates_usual(&excerpt->scene);
    label_index_t labels;
    bool ok = label_index_build(&labels, &candidates, excerpt->choice, 1);
    for (point_t p = 0; ok && p < candidates.points; p++) {
        if (excerpt->choice[p] == HIDDEN || !visit_owns(visit, p) || !gives_way(&labels, excerpt, p))
            continue;
        ok = visit_reply(visit, p, "", 0);
        visit->sums[0]++;
    }
    label_index_free(&labels);
    return ok;
}

bool starting_repair(tiled_map_t *map, int64_t *changed, const context_t *context) {
    *changed = cluster_total(map->cluster, repair_alone(map));
    if (map->objective != OBJECTIVE_SELECT) return true;
    findings_t findings;
    bool ok = visit_tiles(&findings, map, &(visitor_t){.visit = find_overlaps}, context);
    point_reply_t reply;
    for (reply_reader_t reader = {.mail = &findings.replies}; ok && replies_next(&reader, &reply);)
        map->home.choice[reply.point] = HIDDEN;
    mail_free(&findings.replies);
    *changed += findings.sums[0];
    return ok;
}

/* The edits near a rank's tiles. */
typedef struct {
    box_t *boxes;
    uint32_t count;
    boxtree_t tree;
    pool_t pool;
} edits_t;

static bool post_edit(mail_t *mail, const tiled_map_t *map, box_t edit, uint32_t *ranks) {
    vertex_t reach = map->partition.most_reach;
    box_t around = {edit.x0 - reach.x, edit.y0 - reach.y, edit.x1 + reach.x, edit.y1 + reach.y};
    uint32_t count = partition_owners_near(&map->partition, around, cluster_ranks(map->homes), ranks);
    for (uint32_t i = 0; i < count; i++) {
        box_t *packet = mail_add(mail, ranks[i], sizeof edit);
        if (!packet) return false;
        *packet = edit;
    }
    return true;
}

static bool post_edits(mail_t *mail, const tiled_map_t *map) {
    const share_t *home = &map->home;
    candidates_t candidates;
    bool ok = share_candidates(&candidates, home);
    box_t *edits = POOL_ROOM(&candidates.pool, box_t, held_most_edits(&home->scene));
    uint32_t *ranks = POOL_ROOM(&candidates.pool, uint32_t, cluster_ranks(map->homes));
    ok = ok && edits && ranks;
    uint32_t count = ok ? held_list_edits(&home->scene, &candidates, home->choice, edits) : 0;
    for (uint32_t i = 0; ok && i < count; i++)
        ok = box_is_empty(edits[i]) || post_edit(mail, map, edits[i], ranks);
    candidates_free(&candidates);
    return ok;
}

static bool index_edits(edits_t *edits, const mail_t *mail, int threads) {
    edits->boxes = POOL_ROOM(&edits->pool, box_t, mail->size / sizeof(box_t));
    for (packet_t packet = {0}; edits->boxes && mail_next(mail, &packet);)
        memcpy(edits->boxes + edits->count++, packet.bytes, sizeof(box_t));
    return edits->boxes && boxtree_build_of_boxes(&edits->tree, edits->count, edits->boxes, threads);
}

static bool find_edited(const void *user, tile_visit_t *visit) {
    const edits_t *edits = user;
    const share_t *excerpt = &visit->excerpt;
    candidates_t candidates = candidates_usual(&excerpt->scene);
    for (point_t p = 0; p < candidates.points; p++) {
        box_t room = candidates_hull(&candidates, p, share_open_positions(excerpt, p));
        if (visit_owns(visit, p) && boxtree_touches(&edits->tree, edits->boxes, room) &&
            !visit_reply(visit, p, "", 0))
            return false;
    }
    return true;
}

bool starting_hold(tiled_map_t *map, const context_t *context) {
    mail_t mail = {0};
    edits_t edits = {0};
    findings_t findings = {0};
    bool ok = mail_route(&mail, post_edits(&mail, map), map->homes, context->fault) &&
              index_edits(&edits, &mail, context->threads);
    mail_free(&mail);
    ok = cluster_agree(map->cluster, ok, context->fault) &&
         visit_tiles(&findings, map, &(visitor_t){.visit = find_edited, .user = &edits}, context);
    memset(map->home.marks, MARK_HELD, map->home.scene.points);
    point_reply_t reply;
    for (reply_reader_t reader = {.mail = &findings.replies}; ok && replies_next(&reader, &reply);)
        map->home.marks[reply.point] = 0;
    mail_free(&findings.replies);
    boxtree_free(&edits.tree);
    pool_release(&edits.pool);
    return ok;
}
