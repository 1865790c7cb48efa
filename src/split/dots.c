#include "split/dots.h"

#include "candidates/surroundings.h"
#include "split/visit.h"

static bool keep_off_dots_in_tile(const void *user, tile_visit_t *visit) {
    (void)user;
    scene_t scene = visit->excerpt.scene;
    scene.obstacles = (shapes_t){0};
    surroundings_t surroundings;
    bool ok = surroundings_open(&surroundings, &scene, 1);
    for (point_t p = 0; ok && p < scene.points; p++) {
        mask_t open = visit_owns(visit, p) ? share_open_positions(&visit->excerpt, p) : 0;
        mask_t clear = open ? open & surroundings_usable_positions(&surroundings, p) : 0;
        if (clear != open) ok = visit_reply(visit, p, &clear, sizeof clear);
    }
    surroundings_free(&surroundings);
    return ok;
}

bool dots_keep_clear(tiled_map_t *map, const context_t *context) {
    if (!cluster_total(map->cluster, layout_keeps_dots(&map->home.scene.layout))) return true;
    findings_t findings;
    bool ok = visit_tiles(&findings, map, &(visitor_t){.visit = keep_off_dots_in_tile}, context);
    point_reply_t reply;
    for (reply_reader_t reader = {.mail = &findings.replies}; ok && replies_next(&reader, &reply);) {
        mask_t clear = 0;
        memcpy(&clear, reply.bytes, sizeof clear);
        share_set_open_positions(&map->home, reply.point, clear);
    }
    mail_free(&findings.replies);
    return ok;
}
