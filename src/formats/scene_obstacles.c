/* --obstacles: shapes from GIS files, and points or boxes from CSV. */
#include <limits.h>
#include <stdio.h>

#include "formats/loader.h"
#include "io/table_number.h"
#include "scene/obstacles.h"

static bool add_shape(void *scene, shape_kind_t kind, const double *xy, size_t count) {
    return scene_add_obstacle(scene, kind, xy, count);
}

/* A box is its four sides, and a point the first two of `columns`. */
static bool add_rows(loader_t *loader, const table_t *table, const uint32_t columns[4], bool boxes) {
    number_column_t numbers[4];
    for (int i = 0; i < 4; i++) numbers[i] = number_column(table, columns[i]);
    for (uint32_t row = 0; row < table->rows; row++) {
        box_t box = {0};
        if (boxes ? !read_box(numbers, row, &box, loader->context->fault)
                  : !number_column_read(numbers, row, &box.x0, loader->context->fault) ||
                        !number_column_read(numbers + 1, row, &box.y0, loader->context->fault))
            return false;
        if (isnan(box.x0 + box.y0))
            return table_refuse(table, row, columns[!isnan(box.x0)], "but an obstacle needs both coordinates",
                                loader->context->fault);
        const double corners[] = {box.x0, box.y0, box.x1, box.y0, box.x1, box.y1, box.x0, box.y1};
        if (!add_shape(loader->scene, boxes ? SHAPE_SHELL : SHAPE_POINT, corners, boxes ? 4 : 1))
            return false;
    }
    return true;
}

static bool read_with_gdal(loader_t *loader, const char *path) {
    const gis_module_t *gis = load_gis_for(path, loader->context->fault);
    char error[GIS_ERROR];
    return gis && (gis->read_shapes(path, loader->scene->crs, add_shape, loader->scene, error) ||
                   fail_with_gis_error(path, error, loader->context->fault));
}

static bool read_table(loader_t *loader, const char *path, table_t *table) {
    uint32_t columns[4];
    if (!load_table(table, path, loader->options, loader->context)) return false;
    if (table_find(table, "wkt") != NO_COLUMN) return read_with_gdal(loader, path);
    if (find_box_columns(table, columns)) return add_rows(loader, table, columns, true);
    columns[0] = table_find(table, loader->scene->geographic ? LON_NAMES "|" X_NAMES : X_NAMES);
    columns[1] = table_find(table, loader->scene->geographic ? LAT_NAMES "|" Y_NAMES : Y_NAMES);
    if (columns[0] != NO_COLUMN && columns[1] != NO_COLUMN) return add_rows(loader, table, columns, false);
    return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: obstacles need the columns %s, or x0,y0,x1,y1, or WKT", path, table->header_line,
                loader->scene->geographic ? "lon,lat" : "x,y");
}

bool load_obstacles(loader_t *loader) {
    bool ok = true;
    char path[PATH_MAX];
    for (const char *list = loader->options->obstacles; ok && path_list_next(&list, path);) {
        size_t before = loader->scene->obstacles.shape_count;
        table_t table = {0};
        ok = path_is_gis(path) ? read_with_gdal(loader, path) : read_table(loader, path, &table);
        table_free(&table);
        if (ok && loader->scene->obstacles.shape_count == before)
            notify(loader->context, "%s: there are no obstacles in it", path);
    }
    return ok;
}
