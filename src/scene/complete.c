#include "scene/complete.h"

#include <stdio.h>
#include <string.h>

#include "scene/host.h"
#include "scene/lay_out.h"
#include "scene/sort.h"
#include "scene/web_map.h"

static void report_flaw(const scene_t *scene, lockstep_t *lockstep, const context_t *context, flaw_t flaw,
                        const char *lack) {
    enum { LISTED = 5 };
    uint32_t own_count = scene_count_flawed(scene, flaw);
    uint64_t count = lockstep_total(lockstep, own_count);
    if (!count) return;
    int64_t lines[LISTED] = {0};
    uint64_t next = lockstep_before(lockstep, own_count);
    for (uint32_t i = 0; next < LISTED && i < scene->points; i++) {
        point_t p = scene_point_at(scene, i);
        if (scene->flaw[p] == flaw) lines[next++] = (int64_t)scene_line(scene, p);
    }
    lockstep_sum(lockstep, lines, LISTED);
    char list[128] = "";
    for (size_t i = 0; i < LISTED && i < count; i++)
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%lld", i ? ", " : "",
                 (long long)lines[i]);
    notify(context, "%s:%s%s: %llu %s no %s, and so no label", scene->path, list,
           count > LISTED ? ", ..." : "", (unsigned long long)count, count > 1 ? "rows have" : "row has",
           lack);
}

static void tell_of_flaws(const scene_t *scene, lockstep_t *lockstep, const context_t *context) {
    report_flaw(scene, lockstep, context, FLAW_NO_COORDINATES, "coordinates");
    if (!scene->layout.draws_unlabelled) report_flaw(scene, lockstep, context, FLAW_NO_TEXT, "text");
}

void scene_tell_of_flaws(const scene_t *scene, const context_t *context) {
    tell_of_flaws(scene, NULL, context);
}

static bool make_flat_page(scene_t *scene, const scene_options_t *options, const context_t *context) {
    if (scene->points < options->tiled_from && !scene_sort(scene, context->threads)) return false;
    if (options->earlier && !host_read_start(scene, options, context)) return false;
    if (!scene_lay_out(scene, options, context)) return false;
    return !options->obstacles || host_read_obstacles(scene, options, context);
}

bool scene_make_page(scene_t *scene, const scene_options_t *options, const context_t *context) {
    bool ok =
        options->zoom ? web_map_lay_out(scene, options, context) : make_flat_page(scene, options, context);
    if (ok) tell_of_flaws(scene, options->lockstep, context);
    return ok;
}
