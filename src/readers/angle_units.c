#include "readers/angle_units.h"

#include <strings.h>

#include "io/angle.h"

typedef struct {
    uint32_t column;
    bool is_latitude;
    const char *positive, *negative; /* hemispheres */
    const char *words;               /* in the name of a column of those */
} axis_t;

static double *coordinate_of(const scene_t *scene, point_t p, axis_t axis) {
    return axis.is_latitude ? &scene->sites[p].y : &scene->sites[p].x;
}

static char letter_of(const scene_t *scene, point_t p, uint32_t column) {
    char hemisphere = '\0';
    double degrees = 0;
    if (!angle_parse(table_cell(&scene->attributes.table, p, column), &degrees, &hemisphere)) return '\0';
    return hemisphere;
}

bool angles_check_letters(const loader_t *loader, point_t p) {
    scene_t *scene = loader->scene;
    char across = letter_of(scene, p, scene->attributes.x_column),
         upward = letter_of(scene, p, scene->attributes.y_column);
    if (across && upward && isnan(loader->options->degrees)) scene->coordinates.geographic = true;
    if (across != 'N' && across != 'S') return true;
    return table_refuse(&scene->attributes.table, p, scene->attributes.x_column,
                        "which is a latitude; are lon and lat swapped?", loader->context->fault);
}

/* In full, or by its letter. */
static bool is_hemisphere(const char *text, size_t length, const char *hemisphere) {
    return (length == 1 || length == strlen(hemisphere)) && strncasecmp(text, hemisphere, length) == 0;
}

static const char *skip_degrees(const char *unit) {
    static const char *const fillers[] = {" ",       "\u00b0", "\u00ba", "_",  "decimal",
                                          "degrees", "degree", "deg.",   "deg"};
    for (size_t i = 0; i < sizeof fillers / sizeof *fillers; i++)
        if (strncasecmp(unit, fillers[i], strlen(fillers[i])) == 0) return unit + strlen(fillers[i]);
    return unit;
}

/* As in (°W) or [degrees south], and nothing more: "(W is negative)" says the opposite, and "(s)" may be a
 * plural. */
static bool has_negative_unit(const scene_t *scene, axis_t axis) {
    const char *unit = strpbrk(table_name(&scene->attributes.table, axis.column), "([");
    if (!unit) return false;
    for (unit++; skip_degrees(unit) != unit;) unit = skip_degrees(unit);
    size_t length = strcspn(unit, ")]");
    return is_hemisphere(unit, length, axis.negative) && (length > 1 || *unit < 'a');
}

/* The columns no longer give the points, so the placements get those too, for --start to match by. */
static void set_coordinates_apart(const loader_t *loader) {
    loader->scene->coordinates.apart = true;
}

/* A column with no positive number has its signs already. */
static void apply_unit(const loader_t *loader, axis_t axis) {
    const scene_t *scene = loader->scene;
    if (!has_negative_unit(scene, axis)) return;
    bool unsigned_numbers = false;
    for (point_t p = 0; p < scene->points; p++)
        unsigned_numbers |= *coordinate_of(scene, p, axis) > 0 && !letter_of(scene, p, axis.column);
    if (!holds_in_any_part(loader, unsigned_numbers)) return;
    set_coordinates_apart(loader);
    for (point_t p = 0; p < scene->points; p++)
        if (!letter_of(scene, p, axis.column)) *coordinate_of(scene, p, axis) *= -1;
    notify(loader->context,
           "%s:%zu: \"%.60s\" is taken to count towards the %s; if it does not, rename the column",
           scene->path, scene->attributes.table.header_line,
           table_name(&scene->attributes.table, axis.column), axis.negative);
}

static bool cell_is(const scene_t *scene, point_t p, uint32_t column, const char *hemisphere) {
    const char *cell = table_cell(&scene->attributes.table, p, column);
    return is_hemisphere(cell, strlen(cell), hemisphere);
}

static bool holds_hemispheres(const loader_t *loader, axis_t axis, uint32_t column) {
    const scene_t *scene = loader->scene;
    if (column >= scene->attributes.table.columns) return false;
    bool has_hemisphere = false, has_other = false;
    for (point_t p = 0; !has_other && p < scene->points; p++) {
        if (isnan(scene->sites[p].x) || !*table_cell(&scene->attributes.table, p, column)) continue;
        if (cell_is(scene, p, column, axis.positive) || cell_is(scene, p, column, axis.negative))
            has_hemisphere = true;
        else
            has_other = true;
    }
    return !holds_in_any_part(loader, has_other) && holds_in_any_part(loader, has_hemisphere);
}

/* Such as NS, E/W, lat_dir or GPSLongitudeRef. */
static uint32_t find_named_hemispheres(const loader_t *loader, axis_t axis) {
    const scene_t *scene = loader->scene;
    const char *name = scene->attributes.table.text;
    for (uint32_t column = 0; column < scene->attributes.table.columns; column++, name = cell_next(name)) {
        bool named = column_name_has_word(name, axis.words) ||
                     strcasestr(name, axis.is_latitude ? "latitude" : "longitude") ||
                     strcasecmp(name, axis.is_latitude ? "N/S" : "E/W") == 0;
        if (named && holds_hemispheres(loader, axis, column)) return column;
    }
    return NO_COLUMN;
}

static void apply_column(const loader_t *loader, axis_t axis, uint32_t column) {
    const scene_t *scene = loader->scene;
    bool changed = false;
    for (point_t p = 0; p < scene->points; p++) {
        double *coordinate = coordinate_of(scene, p, axis);
        if (!(*coordinate > 0) || !cell_is(scene, p, column, axis.negative)) continue;
        *coordinate = -*coordinate;
        changed = true;
    }
    if (!holds_in_any_part(loader, changed)) return;
    set_coordinates_apart(loader);
    notify(loader->context,
           "%s:%zu: \"%.60s\" is taken for the hemisphere of \"%.60s\"; if it is not, remove it", scene->path,
           scene->attributes.table.header_line, table_name(&scene->attributes.table, column),
           table_name(&scene->attributes.table, axis.column));
}

/* A column of N and S with another name may be anything, such as pins. So it counts only if each coordinate
 * has one right after it. */
void angles_apply_hemispheres(const loader_t *loader) {
    const scene_t *scene = loader->scene;
    const axis_t axes[] = {{scene->attributes.x_column, false, "east", "west", "ew|lon|lng|long|hemisphere"},
                           {scene->attributes.y_column, true, "north", "south", "ns|lat|hemisphere"}};
    bool follow = holds_hemispheres(loader, axes[0], axes[0].column + 1) &&
                  holds_hemispheres(loader, axes[1], axes[1].column + 1);
    for (const axis_t *axis = axes; axis < axes + 2; axis++) {
        uint32_t column = follow ? axis->column + 1 : find_named_hemispheres(loader, *axis);
        if (column == NO_COLUMN)
            apply_unit(loader, *axis);
        else
            apply_column(loader, *axis, column);
    }
}

/* Such as 06 45 08.9 or 6:45:09. With a mark for degrees or hours, an angle leaves no doubt. */
static bool is_bare_sexagesimal(const char *cell) {
    return strpbrk(cell, " :") && !cell[strspn(cell, "0123456789.,: ")];
}

void angles_apply_hours(const loader_t *loader) {
    const scene_t *scene = loader->scene;
    const char *name = table_name(&scene->attributes.table, scene->attributes.x_column);
    if (!column_name_has_word(name, "ra|raj|rab|ascension")) return;
    bool any = false, beyond_a_day = false;
    for (point_t p = 0; p < scene->points; p++) {
        bool in_hours = scene->sites[p].x < 24 && is_bare_sexagesimal(table_cell(&scene->attributes.table, p,
                                                                                 scene->attributes.x_column));
        if (in_hours) scene->sites[p].x *= 15;
        any |= in_hours;
        beyond_a_day |= scene->sites[p].x > 24;
    }
    bool within_a_day =
        !holds_in_any_part(loader, beyond_a_day) && holds_in_any_part(loader, scene->points > 0);
    if (holds_in_any_part(loader, any)) {
        set_coordinates_apart(loader);
        notify(loader->context,
               "%s:%zu: \"%.60s\" is taken for hours, minutes and seconds; if it is in degrees, rename the "
               "column",
               scene->path, scene->attributes.table.header_line, name);
    } else if (within_a_day && scene->coordinates.geographic) {
        notify(loader->context,
               "%s:%zu: \"%.60s\" is taken for degrees; if it is in hours, multiply it by 15", scene->path,
               scene->attributes.table.header_line, name);
    }
}
