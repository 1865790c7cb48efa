#include "verify/verify.h"

#include <stdio.h>

#include "verify/alone.h"
#include "verify/drawn.h"
#include "verify/levels.h"
#include "verify/pairs.h"

static bool open_verdict(verdict_t *verdict, uint32_t points) {
    *verdict = (verdict_t){0};
    verdict->defect = POOL_ARRAY(&verdict->pool, uint8_t, points);
    verdict->other = POOL_ROOM(&verdict->pool, point_t, points);
    verdict->hits = POOL_ARRAY(&verdict->pool, uint32_t, points);
    return !verdict->pool.failed;
}

void verdict_free(verdict_t *verdict) {
    pool_release(&verdict->pool);
}

static bool inspect_page(const inspection_t *inspection, bool with_drawn) {
    grid_t labels;
    bool ok = pairs_index(&labels, inspection);
    if (ok && with_drawn) ok = inspect_drawn(inspection, &labels);
    if (ok) inspect_pairs(inspection, &labels);
    grid_free(&labels);
    return ok;
}

bool verify_labels(const inspection_t *inspection) {
    if (!open_verdict(inspection->verdict, inspection->scene->points)) return false;
    inspect_alone(inspection);
    return inspection->scene->page.zoom.on ? inspect_levels(inspection) : inspect_page(inspection, true);
}

bool verify_conflicts(const inspection_t *inspection) {
    return open_verdict(inspection->verdict, inspection->scene->points) && inspect_page(inspection, false);
}

enum { NAME_TEXT = 140 };

/* As the column blocked_by has it. */
static void name_label(const scene_t *scene, point_t point, char name[NAME_TEXT]) {
    id_room_t room;
    const char *layer = scene_layer_name(scene, point);
    snprintf(name, NAME_TEXT, "%.60s%s%.70s", layer, *layer ? ":" : "", scene_id(scene, point, &room));
}

void verdict_describe(const verdict_t *verdict, const scene_t *scene, point_t point, char text[DEFECT_TEXT]) {
#define DEFECT_WORDS(identifier, words) words,
    static const char *const words[] = {DEFECTS(DEFECT_WORDS)};
    char own[NAME_TEXT], other[NAME_TEXT] = "";
    defect_t defect = verdict->defect[point];
    name_label(scene, point, own);
    if (defect >= DEFECT_DOT) name_label(scene, verdict->other[point], other);
    snprintf(text, DEFECT_TEXT, "label %s %s%s%s", own, words[defect], *other ? " " : "", other);
}
