/* --obstacles: shapes from GIS files, and points or boxes from CSV. */
#include <limits.h>
#include <stdio.h>

#include "formats/scene_reader.h"
#include "io/table_number.h"

#define LONGEST_STEP 0.25 /* degrees; a longer side is divided, since a projection bends it */

static bool add_vertex(scene_t *map, double x, double y) {
    projection_to_page(&map->projection, &x, &y);
    if (!(fabs(x) + fabs(y) < MAX_COORDINATE)) return true;
    if (map->vertex_count == UINT32_MAX / 2 ||
        !array_reserve(&map->vertices, &map->vertex_room, map->vertex_count + 1, sizeof *map->vertices))
        return false;
    map->vertices[map->vertex_count++] = (vertex_t){x, y};
    return true;
}

static bool add_shape(void *user, shape_kind_t kind, const double *xy, size_t count) {
    scene_t *map = user;
    size_t first = map->vertex_count;
    bool ring = kind == SHAPE_SHELL || kind == SHAPE_HOLE, ok = add_vertex(map, xy[0], xy[1]);
    for (size_t i = 1; ok && i < count + ring; i++) {
        const double *from = xy + 2 * (i - 1), *to = xy + 2 * (i % count);
        double across = to[0] - from[0], up = to[1] - from[1];
        int steps =
            map->geographic && hypot(across, up) < 1000 ? (int)ceil(hypot(across, up) / LONGEST_STEP) : 1;
        for (int step = 1; ok && step < steps; step++)
            ok = add_vertex(map, from[0] + across * step / steps, from[1] + up * step / steps);
        ok = ok && add_vertex(map, to[0], to[1]);
    }
    if (!ok || !array_reserve(&map->shapes, &map->shape_room, map->shape_count + 1, sizeof *map->shapes))
        return false;
    if (map->vertex_count > first)
        map->shapes[map->shape_count++] = (shape_t){first, map->vertex_count, kind};
    return true;
}

/* A box is its four sides, and a point the first two of `columns`. */
static bool add_rows(scene_reader_t *loader, const table_t *table, const uint32_t columns[4], bool boxes) {
    number_column_t numbers[4];
    for (int i = 0; i < 4; i++) numbers[i] = number_column(table, columns[i]);
    for (uint32_t row = 0; row < table->rows; row++) {
        box_t box = {0};
        if (boxes ? !read_box(numbers, row, &box, loader->fault)
                  : !number_column_read(numbers, row, &box.x0, loader->fault) ||
                        !number_column_read(numbers + 1, row, &box.y0, loader->fault))
            return false;
        if (isnan(box.x0 + box.y0))
            return table_refuse(table, row, columns[!isnan(box.x0)], "but an obstacle needs both coordinates",
                                loader->fault);
        const double corners[] = {box.x0, box.y0, box.x1, box.y0, box.x1, box.y1, box.x0, box.y1};
        if (!add_shape(loader->map, boxes ? SHAPE_SHELL : SHAPE_POINT, corners, boxes ? 4 : 1)) return false;
    }
    return true;
}

static bool read_with_gdal(scene_reader_t *loader, const char *path) {
    const gis_module_t *gis = load_gis_for(path, loader->fault);
    char error[GIS_ERROR];
    return gis && (gis->read_shapes(path, loader->map->crs, add_shape, loader->map, error) ||
                   fail_with_gis_error(path, error, loader->fault));
}

static bool read_table(scene_reader_t *loader, const char *path, table_t *table) {
    uint32_t columns[4];
    if (!load_table(table, path, loader->options, loader->fault)) return false;
    if (table_find(table, "wkt") != NO_COLUMN) return read_with_gdal(loader, path);
    if (find_box_columns(table, columns)) return add_rows(loader, table, columns, true);
    columns[0] = table_find(table, loader->map->geographic ? LON_NAMES "|" X_NAMES : X_NAMES);
    columns[1] = table_find(table, loader->map->geographic ? LAT_NAMES "|" Y_NAMES : Y_NAMES);
    if (columns[0] != NO_COLUMN && columns[1] != NO_COLUMN) return add_rows(loader, table, columns, false);
    return FAIL(loader->fault, PLACARD_BAD_INPUT,
                "%s:%zu: obstacles need the columns %s, or x0,y0,x1,y1, or WKT", path, table->header_line,
                loader->map->geographic ? "lon,lat" : "x,y");
}

bool load_obstacles(scene_reader_t *loader) {
    bool ok = true;
    char path[PATH_MAX];
    for (const char *list = loader->options->obstacles; ok && path_list_next(&list, path);) {
        size_t before = loader->map->shape_count;
        table_t table = {0};
        ok = path_is_gis(path) ? read_with_gdal(loader, path) : read_table(loader, path, &table);
        table_free(&table);
        if (ok && loader->map->shape_count == before)
            map_notice(loader->options, "%s: there are no obstacles in it", path);
    }
    return ok;
}
