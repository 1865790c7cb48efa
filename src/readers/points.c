#include "readers/points.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/real.h"
#include "io/angle.h"
#include "io/table_number.h"
#include "readers/angle_units.h"
#include "readers/cell_numbers.h"
#include "readers/columns.h"
#include "readers/degrees.h"
#include "readers/geometries.h"
#include "readers/gis_calls.h"
#include "readers/misfits.h"
#include "readers/point_pass.h"

typedef struct {
    const loader_t *loader;
    site_t *sites;
    number_column_t across, upward;
    misfits_t across_misfits, upward_misfits;
} pair_reader_t;

static bool read_plain_pair(void *reader, point_t p) {
    const pair_reader_t *pairs = reader;
    return number_column_read_plain(&pairs->across, p, &pairs->sites[p].x) &&
           number_column_read_plain(&pairs->upward, p, &pairs->sites[p].y);
}

static bool read_or_skip(const loader_t *loader, number_column_t *numbers, point_t p, double *value,
                         misfits_t *misfits) {
    fault_t refusal;
    refusal.status = PLACARD_OK;
    bool is_read = read_coordinate(numbers, p, value, &refusal);
    if (isnan(*value)) misfits->usable--;
    if (is_read) return true;
    if (!numbers->unusable) return FAIL(loader->context->fault, refusal.status, "%s", refusal.message);
    if (!misfits->count++) misfits->first = refusal;
    return true;
}

static bool read_pair(void *reader, point_t p) {
    pair_reader_t *pairs = reader;
    site_t *site = pairs->sites + p;
    if (!read_or_skip(pairs->loader, &pairs->across, p, &site->x, &pairs->across_misfits) ||
        !read_or_skip(pairs->loader, &pairs->upward, p, &site->y, &pairs->upward_misfits))
        return false;
    if (isnan(site->x + site->y)) site->x = site->y = NAN;
    return angles_check_letters(pairs->loader, p);
}

static bool read_pairs(const loader_t *loader) {
    scene_t *scene = loader->scene;
    pair_reader_t pairs = {.loader = loader,
                           .sites = scene->sites,
                           .across = number_column(&scene->attributes.table, scene->attributes.x_column),
                           .upward = number_column(&scene->attributes.table, scene->attributes.y_column),
                           .across_misfits.usable = scene->points,
                           .upward_misfits.usable = scene->points};
    if (!read_each_point(loader, read_plain_pair, read_pair, &pairs)) return false;
    scene->coordinates.geographic = holds_in_any_part(loader, scene->coordinates.geographic);
    tell_of_thousands(loader, &pairs.across);
    tell_of_thousands(loader, &pairs.upward);
    angles_apply_hours(loader);
    return judge_misfits(loader, &pairs.across_misfits) && judge_misfits(loader, &pairs.upward_misfits);
}

/* POINT (x y) needs no GDAL. */
static bool parse_point(const char *text, site_t *site) {
    const char *at = strchr(text, '(');
    if (strncasecmp(text, "POINT", 5) != 0 || !at) return false;
    at++;
    for (int axis = 0; axis < 2; axis++) {
        at += strspn(at, " ");
        size_t length = strcspn(at, " )");
        if (!real_parse(at, length, axis ? &site->y : &site->x)) return false;
        at += length;
    }
    return strchr(at, ')') != NULL;
}

static bool read_shape(const loader_t *loader, point_t p, uint32_t column, uint32_t *derived) {
    scene_t *scene = loader->scene;
    site_t *site = scene->sites + p;
    const char *text = table_cell(&scene->attributes.table, p, column);
    if (strncasecmp(text, "SRID=", 5) == 0 && strchr(text, ';')) {
        if (!scene->coordinates.crs &&
            asprintf(&scene->coordinates.crs, "EPSG:%lu", strtoul(text + 5, NULL, 10)) < 0)
            return false;
        text = strchr(text, ';') + 1;
    }
    site->x = site->y = NAN;
    if (!strchr(text, '(') || parse_point(text, site)) return true;
    const gis_module_t *gis = load_gis_for(scene->path, loader->context->fault);
    *derived += gis && gis->find_point(text, &site->x, &site->y);
    if (!gis) return false;
    return !loader->geometries || isnan(site->x) || geometries_add(loader->geometries, p, text, 0);
}

static bool read_shapes(const loader_t *loader, uint32_t column) {
    scene_t *scene = loader->scene;
    misfits_t misfits = {0};
    uint32_t derived = 0;
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        if (!read_shape(loader, p, column, &derived)) return false;
        bool usable = fabs(site->x) + fabs(site->y) <= MAX_COORDINATE;
        misfits.usable += usable;
        if (!usable) site->x = site->y = NAN;
        if (!usable && *table_cell(&scene->attributes.table, p, column) && !misfits.count++)
            table_refuse(&scene->attributes.table, p, column, "which is not a geometry in WKT",
                         &misfits.first);
    }
    tell_of_derived(loader, derived);
    scene->coordinates.apart = true;
    bool named = scene->coordinates.crs && strcmp(scene->coordinates.crs, "EPSG:4326") == 0,
         guessed = !scene->coordinates.crs && degrees_are_possible(scene);
    scene->coordinates.geographic = given_or(loader->options->degrees, named || guessed) != 0;
    if (guessed && isnan(loader->options->degrees))
        notify(loader->context,
               "%s: its WKT is taken for longitude and latitude; if it is not, give --degrees=false",
               scene->path);
    return judge_misfits(loader, &misfits);
}

bool load_points(loader_t *loader) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    uint32_t columns[2];
    bool guessed = false,
         paired = loader->options->x || columns_of_points(table, loader->options, columns, &guessed);
    uint32_t shapes = paired ? NO_COLUMN : column_of_shapes(table);
    if (shapes == NO_COLUMN && !columns_find_points(loader)) return false;
    if (!open_sites(loader, table->rows)) return false;
    if (!(shapes == NO_COLUMN ? read_pairs(loader) : read_shapes(loader, shapes))) return false;
    if (shapes == NO_COLUMN && !scene->coordinates.geographic) degrees_suggest(loader);
    if (!scene->coordinates.geographic) return true;
    if (!degrees_check_range(loader, paired ? scene->attributes.x_column : shapes,
                             paired ? scene->attributes.y_column : shapes))
        return false;
    if (shapes == NO_COLUMN) angles_apply_hemispheres(loader);
    return scene->coordinates.crs || (scene->coordinates.crs = strdup("EPSG:4326"));
}
