#include "formats/degrees.h"

#include <strings.h>

#include "io/angle.h"

typedef struct {
    uint32_t column;
    bool is_latitude;
    const char *positive, *negative; /* hemispheres */
} axis_t;

static double *coordinate_of(const scene_t *scene, point_t p, axis_t axis) {
    return axis.is_latitude ? &scene->sites[p].y : &scene->sites[p].x;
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
    const char *name = table_name(&scene->table, scene->x_column);
    bool like_a_map = (options->crs && !strstr(options->crs, "4326")) || strncmp(name, "column_", 7) == 0 ||
                      (strcmp(name, "x") != 0 && table_find(&scene->table, X_NAMES) == scene->x_column);
    if (like_a_map && degrees_are_possible(scene) && has_fractions(scene))
        notify(loader->context,
               "%s: its coordinates are taken as %s; if they are longitude and latitude, give --degrees",
               scene->path, options->crs ? "those of --crs" : "plain ones");
}

static char letter_of(const scene_t *scene, point_t p, uint32_t column) {
    char hemisphere = '\0';
    double degrees = 0;
    if (!angle_parse(table_cell(&scene->table, p, column), &degrees, &hemisphere)) return '\0';
    return hemisphere;
}

bool degrees_check_letters(const loader_t *loader, point_t p) {
    scene_t *scene = loader->scene;
    char across = letter_of(scene, p, scene->x_column), upward = letter_of(scene, p, scene->y_column);
    if (across && upward && isnan(loader->options->degrees)) scene->geographic = true;
    if (across != 'N' && across != 'S') return true;
    return table_refuse(&scene->table, p, scene->x_column, "which is a latitude; are lon and lat swapped?",
                        loader->context->fault);
}

/* In full, or by its letter. */
static bool is_hemisphere(const char *text, size_t length, const char *hemisphere) {
    return (length == 1 || length == strlen(hemisphere)) && strncasecmp(text, hemisphere, length) == 0;
}

static bool mentions(const char *name, const char *hemisphere) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'";
    for (size_t length = 0; *name; name += length ? length : 1) {
        length = strspn(name, letters);
        if (is_hemisphere(name, length, hemisphere)) return true;
    }
    return false;
}

/* Only in brackets, since the W of w_lon and the south of lat_south may be a box's side. */
static bool has_negative_unit(const scene_t *scene, axis_t axis) {
    const char *unit = strpbrk(table_name(&scene->table, axis.column), "([");
    return unit && mentions(unit, axis.negative) && !mentions(unit, axis.positive);
}

/* The columns no longer give the points, so the placements get those too, for --start to match by. Parts of a
 * map have no --start, and must all have the same columns. */
static void set_coordinates_apart(const loader_t *loader) {
    loader->scene->coordinates_apart = !loader->options->widen;
}

/* A column with no positive number has its signs already. */
static void apply_unit(const loader_t *loader, axis_t axis) {
    const scene_t *scene = loader->scene;
    if (!has_negative_unit(scene, axis)) return;
    bool unsigned_numbers = false;
    for (point_t p = 0; p < scene->points; p++)
        unsigned_numbers |= *coordinate_of(scene, p, axis) > 0 && !letter_of(scene, p, axis.column);
    if (!unsigned_numbers) return;
    set_coordinates_apart(loader);
    for (point_t p = 0; p < scene->points; p++)
        if (!letter_of(scene, p, axis.column)) *coordinate_of(scene, p, axis) *= -1;
    notify(loader->context,
           "%s:%zu: \"%.60s\" is taken to count towards the %s; if it does not, rename the column",
           scene->path, scene->table.header_line, table_name(&scene->table, axis.column), axis.negative);
}

static bool cell_is(const scene_t *scene, point_t p, uint32_t column, const char *hemisphere) {
    const char *cell = table_cell(&scene->table, p, column);
    return is_hemisphere(cell, strlen(cell), hemisphere);
}

/* Beside numbers without a sign. The first point must have one, and others may be blank. */
static bool holds_hemispheres(const scene_t *scene, axis_t axis, uint32_t column) {
    bool any = false;
    for (point_t p = 0; p < scene->points; p++) {
        if (isnan(scene->sites[p].x) || (any && !*table_cell(&scene->table, p, column))) continue;
        if (*coordinate_of(scene, p, axis) < 0) return false;
        if (!cell_is(scene, p, column, axis.positive) && !cell_is(scene, p, column, axis.negative))
            return false;
        any = true;
    }
    return any;
}

/* From the column after the coordinate on, and round again. */
static uint32_t find_hemispheres(const scene_t *scene, axis_t axis) {
    for (uint32_t step = 1; step < scene->table.columns && step < 64; step++) {
        uint32_t column = (axis.column + step) % scene->table.columns;
        if (holds_hemispheres(scene, axis, column)) return column;
    }
    return NO_COLUMN;
}

static void apply_column(const scene_t *scene, axis_t axis, uint32_t column) {
    for (point_t p = 0; p < scene->points; p++)
        if (cell_is(scene, p, column, axis.negative)) *coordinate_of(scene, p, axis) *= -1;
}

/* One column of N and S alone may be anything, such as pins. */
void degrees_apply_hemispheres(const loader_t *loader) {
    const scene_t *scene = loader->scene;
    axis_t across = {scene->x_column, false, "east", "west"},
           upward = {scene->y_column, true, "north", "south"};
    uint32_t east_west = find_hemispheres(scene, across), north_south = find_hemispheres(scene, upward);
    if (east_west == NO_COLUMN || north_south == NO_COLUMN) {
        apply_unit(loader, across);
        apply_unit(loader, upward);
        return;
    }
    set_coordinates_apart(loader);
    apply_column(scene, across, east_west);
    apply_column(scene, upward, north_south);
    notify(loader->context, "%s:%zu: the hemispheres are taken from \"%.60s\" and \"%.60s\"", scene->path,
           scene->table.header_line, table_name(&scene->table, east_west),
           table_name(&scene->table, north_south));
}

bool degrees_check_range(const loader_t *loader, uint32_t across, uint32_t upward) {
    const scene_t *scene = loader->scene;
    misfits_t misfits = {0};
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        if (fabs(site->x) > 360 || fabs(site->y) > 360) {
            if (!misfits.count++)
                table_refuse(&scene->table, p, fabs(site->x) > 360 ? across : upward,
                             "outside -360 to 360 (if these are not degrees, give --degrees=false)",
                             &misfits.first);
            site->x = site->y = NAN;
        }
        if (fabs(site->y) > 90)
            return table_refuse(&scene->table, p, upward, "outside -90 to 90; are lon and lat swapped?",
                                loader->context->fault);
        misfits.usable += isnan(site->x) ? 0U : 1U;
    }
    return judge_misfits(loader, &misfits);
}
