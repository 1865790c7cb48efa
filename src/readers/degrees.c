#include "readers/degrees.h"

#include "readers/columns.h"
#include "readers/misfits.h"

bool holds_in_any_part(const loader_t *loader, bool holds_here) {
    double holds = holds_here;
    if (loader->options->widen) loader->options->widen(loader->options->parts, &holds, 1);
    return holds > 0;
}

bool degrees_are_possible(const scene_t *scene) {
    for (point_t p = 0; p < scene->points; p++)
        if (fabs(scene->sites[p].x) > 180 || fabs(scene->sites[p].y) > 90) return false;
    return true;
}

static bool has_fractions(const scene_t *scene) {
    for (point_t p = 0; p < scene->points; p++)
        if (scene->sites[p].x > floor(scene->sites[p].x)) return true;
    return false;
}

/* A plot's columns are x and y, or named for what they measure. A GIS writes X or POINT_X, and a gazetteer
 * has no header. */
void degrees_suggest(const loader_t *loader) {
    const scene_t *scene = loader->scene;
    const scene_options_t *options = loader->options;
    if (!isnan(options->degrees) || !isnan(options->stretch) || !isnan(options->fit)) return;
    const char *name = table_name(&scene->attributes.table, scene->attributes.x_column);
    bool like_a_map = (options->crs && !strstr(options->crs, "4326")) || strncmp(name, "column_", 7) == 0 ||
                      (strcmp(name, "x") != 0 &&
                       table_find(&scene->attributes.table, X_NAMES) == scene->attributes.x_column);
    if (!like_a_map || holds_in_any_part(loader, !degrees_are_possible(scene))) return;
    if (holds_in_any_part(loader, has_fractions(scene)))
        notify(loader->context,
               "%s: its coordinates are taken as %s; if they are longitude and latitude, give --degrees",
               scene->path, options->crs ? "those of --crs" : "plain ones");
}

/* Whether this is the last row, and its latitude is the sum of those above, as in a spreadsheet's totals. */
static bool is_total(const scene_t *scene, point_t point) {
    const double rounding = 0.5;
    if (point + 1 < scene->points || point < 2) return false;
    double sum = 0;
    for (point_t p = 0; p < point; p++)
        if (!isnan(scene->sites[p].y)) sum += scene->sites[p].y;
    return fabs(sum - scene->sites[point].y) <= rounding;
}

bool degrees_check_range(const loader_t *loader, uint32_t across, uint32_t upward) {
    const scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    misfits_t misfits = {0};
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        bool is_mark = site->x == site->y && fabs(site->y) > 90;
        bool is_off = is_mark || fabs(site->x) > 360 || fabs(site->y) > 360;
        if ((is_off || fabs(site->y) > 90) && is_total(scene, p)) {
            if (!misfits.count++)
                table_refuse(table, p, upward, "which is the total of its column", &misfits.first);
            site->x = site->y = NAN;
        } else if (is_off) {
            if (!misfits.count++)
                table_refuse(table, p, fabs(site->x) > 360 ? across : upward,
                             "which is off the globe (if these are not degrees, give --degrees=false)",
                             &misfits.first);
            site->x = site->y = NAN;
        }
        if (fabs(site->y) > 90)
            return table_refuse(
                table, p, upward,
                "outside -90 to 90; are lon and lat swapped? If these are not degrees, give --degrees=false",
                loader->context->fault);
        misfits.usable += isnan(site->x) ? 0U : 1U;
    }
    return judge_misfits(loader, &misfits);
}
