#include <math.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/module.h"
#include "formats/placements.h"

typedef struct {
    placements_t *placements;
    sink_t *sink;
    double corners[8];
} layer_writer_t;

/* A CSV column is a number only if that keeps every cell as it is written: 007 stays text. */
static int infer_type(const table_t *table, uint32_t column) {
    int type = FIELD_TEXT;
    for (uint32_t row = 0; row < table->rows; row++) {
        const char *cell = table_cell(table, row, column), *digits = cell + (*cell == '-');
        size_t whole = strspn(digits, "0123456789"), length = strlen(cell);
        double value = 0;
        if (!length) continue;
        if (!whole || whole > 15 || (whole > 1 && *digits == '0') ||
            (digits[whole] && digits[whole] != '.') || !real_parse(cell, length, &value))
            return FIELD_TEXT;
        type = digits[whole] || type == FIELD_REAL ? FIELD_REAL : FIELD_WHOLE;
    }
    return type;
}

static int type_of(const placements_t *placements, uint32_t field) {
    const scene_t *scene = placements->scene;
    uint32_t column = field == FIELD_ID ? scene->id_column : placements->column[field];
    if (column != NO_COLUMN)
        return scene->field_type ? scene->field_type[column] : infer_type(&scene->table, column);
    if (field == FIELD_ID || field == FIELD_PLACED) return FIELD_WHOLE;
    return field >= FIELD_POSITION && field <= FIELD_BLOCKED_BY ? FIELD_TEXT : FIELD_REAL;
}

static bool give_feature(void *user, size_t number, const char *const **cells, const double **corners) {
    layer_writer_t *writing = user;
    const scene_t *scene = writing->placements->scene;
    point_t point = scene_point_at(scene, (uint32_t)number);
    position_t position = writing->placements->choice[point];
    *cells = writing->placements->cells;
    *corners = position == HIDDEN ? NULL : writing->corners;
    box_t box =
        position == HIDDEN ? BOX_EMPTY : candidates_box(writing->placements->candidates, point, position);
    for (size_t i = 0; *corners && i < 4; i++) {
        double *x = writing->corners + 2 * i, *y = x + 1;
        *x = i == 0 || i == 3 ? box.x0 : box.x1;
        *y = i < 2 ? box.y0 : box.y1;
        projection_from_page(&scene->projection, x, y);
        if (isnan(*x + *y)) *corners = NULL;
        /* A box stays on its point's side of the date line. */
        if (scene->geographic) *x = scene->origin[point].x + remainder(*x - scene->origin[point].x, 360);
    }
    return placements_load(writing->placements, point);
}

static void give_bytes(void *user, const void *bytes, size_t size) {
    sink_bytes(((layer_writer_t *)user)->sink, bytes, size);
}

/* Into the sink, or without one into the GeoPackage at `path`. */
static bool write_layer(placements_t *placements, const char *path, sink_t *sink, const char *driver,
                        fault_t *fault) {
    const gis_module_t *gis = module_load("gis", path, "GDAL", fault);
    int *types = POOL_ARRAY(&placements->pool, int, placements->fields);
    if (!gis || !types) return false;
    for (uint32_t field = 0; field < placements->fields; field++) types[field] = type_of(placements, field);
    layer_writer_t writing = {placements, sink, {0}};
    gis_writer_t writer = {
        &writing,          driver, placements->scene->crs, placements->fields, placements->scene->points,
        placements->names, types,  give_feature,           give_bytes};
    char error[GIS_ERROR];
    if (sink ? gis->write(&writer, error) : gis->update_package(path, &writer, error)) return true;
    return *error && FAIL(fault, PLACARD_IO_ERROR, "%s: %s", path, error);
}

bool placements_write_gis(placements_t *placements, sink_t *sink, const char *driver, fault_t *fault) {
    return write_layer(placements, sink->path, sink, driver, fault);
}

bool placements_update_package(placements_t *placements, const char *path, fault_t *fault) {
    return write_layer(placements, path, NULL, "GPKG", fault);
}

static bool has_contents(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool package_is_updated(const char *path) {
    return has_contents(path) && !path_is_gzipped(path);
}

/* SQLite would replay the journal of a file that is gone into a new file of its name. */
static bool check_no_journal(const char *path, fault_t *fault) {
    static const char *const endings[] = {"-wal", "-journal"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        char journal[PATH_MAX + 16];
        snprintf(journal, sizeof journal, "%s%s", path, endings[i]);
        if (has_contents(journal))
            return FAIL(fault, PLACARD_IO_ERROR,
                        "%s: an earlier file of this name left %s; close the program that has it open, or "
                        "remove it",
                        path, journal);
    }
    return true;
}

bool package_check(const char *path, fault_t *fault) {
    if (!has_contents(path)) return check_no_journal(path, fault);
    const gis_module_t *gis = module_load("gis", path, "GDAL", fault);
    if (!gis) return false;
    char error[GIS_ERROR];
    return gis->check_package(path, path_is_gzipped(path), error) ||
           FAIL(fault, PLACARD_IO_ERROR, "%s: %s", path, error);
}
