#include "scene/complete.h"

#include <stdio.h>
#include <string.h>

#include "scene/host.h"
#include "scene/lay_out.h"
#include "scene/sort.h"
#include "scene/web_map.h"

static void report_flaw(const scene_t *scene, const context_t *context, flaw_t flaw, const char *lack) {
    if (!memchr(scene->flaw, (int)flaw, scene->points)) return;
    char lines[128] = "";
    uint32_t count = 0;
    for (uint32_t i = 0; i < scene->points; i++) {
        point_t p = scene_point_at(scene, i);
        if (scene->flaw[p] == flaw && count++ < 5)
            snprintf(lines + strlen(lines), sizeof lines - strlen(lines), "%s%zu", count > 1 ? ", " : "",
                     scene_line(scene, p));
    }
    notify(context, "%s:%s%s: %u %s no %s, and so no label", scene->path, lines, count > 5 ? ", ..." : "",
           count, count > 1 ? "rows have" : "row has", lack);
}

void scene_tell_of_flaws(const scene_t *scene, const context_t *context) {
    report_flaw(scene, context, FLAW_NO_COORDINATES, "coordinates");
    if (!scene->layout.draws_unlabelled) report_flaw(scene, context, FLAW_NO_TEXT, "text");
}

static bool make_flat_page(scene_t *scene, const scene_options_t *options, const context_t *context) {
    if (!options->widen && !scene_sort(scene, context->threads)) return false;
    if (options->earlier && !host_read_start(scene, options, context)) return false;
    if (!scene_lay_out(scene, options, context)) return false;
    return !options->obstacles || host_read_obstacles(scene, options, context);
}

bool scene_make_page(scene_t *scene, const scene_options_t *options, const context_t *context) {
    bool ok =
        options->zoom ? web_map_lay_out(scene, options, context) : make_flat_page(scene, options, context);
    if (ok) scene_tell_of_flaws(scene, context);
    return ok;
}
