#include "readers/degrees.h"

#include "readers/columns.h"
#include "readers/misfits.h"
#include "readers/point_pass.h"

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

static bool is_out_of_range(const site_t *site) {
    return fabs(site->x) > 360 || fabs(site->y) > 90;
}

/* The last point of the whole map, if this part has it and its latitude is the sum of those above, as in a
 * spreadsheet's totals; else NO_POINT. The sum is of whole numbers, so that it is the same in any parts. */
static point_t find_total(const loader_t *loader) {
    const double rounding = 0.5, steps = 0x1p20; /* to a degree */
    const scene_t *scene = loader->scene;
    lockstep_t *lockstep = loader->options->lockstep;
    uint64_t points = lockstep_total(lockstep, scene->points);
    bool has_last = lockstep_before(lockstep, scene->points) + scene->points == points && scene->points > 0;
    point_t last = has_last && points > 2 ? scene->points - 1 : NO_POINT;
    if (!lockstep_any(lockstep, last != NO_POINT && is_out_of_range(scene->sites + last))) return NO_POINT;
    int64_t sum = 0;
    for (point_t p = 0; p < scene->points; p++) {
        const site_t *site = scene->sites + p;
        if (p != last && !isnan(site->y) && !is_out_of_range(site)) sum += (int64_t)round(site->y * steps);
    }
    lockstep_sum(lockstep, &sum, 1);
    return last != NO_POINT && fabs((double)sum / steps - scene->sites[last].y) <= rounding ? last : NO_POINT;
}

typedef struct {
    const loader_t *loader;
    uint32_t across, upward; /* columns */
    point_t total;
    misfits_t misfits;
} range_checker_t;

static bool is_on_globe(void *reader, point_t p) {
    const site_t *site = ((const range_checker_t *)reader)->loader->scene->sites + p;
    return !isnan(site->x) && !is_out_of_range(site);
}

static bool drop_misfit(void *reader, point_t p) {
    range_checker_t *checker = reader;
    const table_t *table = &checker->loader->scene->attributes.table;
    site_t *site = checker->loader->scene->sites + p;
    misfits_t *misfits = &checker->misfits;
    misfits->usable--;
    if (isnan(site->x)) return true;
    bool is_off = site->x == site->y || fabs(site->x) > 360 || fabs(site->y) > 360;
    if (p != checker->total && !is_off)
        return table_refuse(
            table, p, checker->upward,
            "outside -90 to 90; are lon and lat swapped? If these are not degrees, give --degrees=false",
            checker->loader->context->fault);
    if (!misfits->count && p == checker->total)
        table_refuse(table, p, checker->upward, "which is the total of its column", &misfits->first);
    else if (!misfits->count)
        table_refuse(table, p, fabs(site->x) > 360 ? checker->across : checker->upward,
                     "which is off the globe (if these are not degrees, give --degrees=false)",
                     &misfits->first);
    misfits->count++;
    site->x = site->y = NAN;
    return true;
}

bool degrees_check_range(const loader_t *loader, uint32_t across, uint32_t upward) {
    range_checker_t checker = {.loader = loader,
                               .across = across,
                               .upward = upward,
                               .total = find_total(loader),
                               .misfits.usable = loader->scene->points};
    return read_each_point(loader, is_on_globe, drop_misfit, &checker) &&
           judge_misfits(loader, &checker.misfits);
}
