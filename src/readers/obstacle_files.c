#include "readers/obstacle_files.h"

#include <limits.h>
#include <stdio.h>

#include "base/real.h"
#include "io/table_number.h"
#include "readers/angle_units.h"
#include "readers/cell_numbers.h"
#include "readers/columns.h"
#include "readers/csv_table.h"
#include "readers/features_read.h"
#include "readers/gis_calls.h"
#include "readers/gtfs.h"
#include "readers/input.h"
#include "readers/json_input.h"
#include "readers/sheet.h"
#include "scene/obstacles.h"

static bool add_shape(void *scene, size_t feature, shape_kind_t kind, const double *xy, size_t count) {
    (void)feature;
    return shapes_add(&((scene_t *)scene)->obstacles, kind, 0, xy, count);
}

static gis_view_t view_of(scene_t *scene, size_t *first_jumper) {
    gis_view_t view = scene_view(scene);
    view.first_jumper = first_jumper;
    view.shape = add_shape;
    return view;
}

static bool add_texts(const loader_t *loader, const table_t *table, const gis_geometry_t *texts,
                      uint32_t column) {
    fault_t *fault = loader->context->fault;
    const gis_module_t *gis = load_gis_for(table->path, fault);
    if (!gis) return false;
    size_t bad = SIZE_MAX, jumper = SIZE_MAX;
    gis_view_t view = view_of(loader->scene, &jumper);
    char error[GIS_ERROR];
    bool ok = gis->parse_shapes(texts, table->rows, &view, &bad, error);
    if (jumper != SIZE_MAX) tell_of_jump(loader->context, table->path, table_line(table, (uint32_t)jumper));
    if (ok) return true;
    if (bad == SIZE_MAX) return fail_with_gis_error(table->path, error, fault);
    return table_refuse(table, (uint32_t)bad, column, "which is not a geometry in WKT", fault);
}

static bool add_wkt(const loader_t *loader, const table_t *table, uint32_t column, pool_t *pool) {
    gis_geometry_t *texts = POOL_ROOM(pool, gis_geometry_t, table->rows);
    for (uint32_t row = 0; texts && row < table->rows; row++)
        texts[row] = (gis_geometry_t){row, table_cell(table, row, column), 0};
    return texts && add_texts(loader, table, texts, column);
}

static const char *box_as_wkt(box_t box, pool_t *pool) {
    char x0[REAL_TEXT], y0[REAL_TEXT], x1[REAL_TEXT], y1[REAL_TEXT];
    const size_t size = 11 * (size_t)REAL_TEXT + 32;
    char *text = POOL_ROOM(pool, char, size);
    real_format(box.x0, x0);
    real_format(box.y0, y0);
    real_format(box.x1, x1);
    real_format(box.y1, y1);
    if (text)
        snprintf(text, size, "POLYGON((%s %s,%s %s,%s %s,%s %s,%s %s))", x0, y0, x1, y0, x1, y1, x0, y1, x0,
                 y0);
    return text;
}

/* A projection bends a box, so there it goes the way of any polygon. */
static bool add_boxes(const loader_t *loader, const table_t *table, const uint32_t columns[4], pool_t *pool) {
    bool bent = loader->scene->page.projection.kind != PROJECTION_NONE;
    gis_geometry_t *texts = POOL_ROOM(pool, gis_geometry_t, table->rows);
    number_column_t numbers[4];
    for (int i = 0; i < 4; i++) numbers[i] = number_column(table, columns[i]);
    for (uint32_t row = 0; texts && row < table->rows; row++) {
        box_t box;
        if (!read_box(numbers, row, &box, loader->context->fault)) return false;
        const double corners[] = {box.x0, box.y0, box.x1, box.y0, box.x1, box.y1, box.x0, box.y1};
        texts[row] = (gis_geometry_t){row, bent ? box_as_wkt(box, pool) : "", 0};
        if (!texts[row].bytes || (!bent && !scene_add_obstacle(loader->scene, SHAPE_SHELL, corners, 4)))
            return false;
    }
    return texts && (!bent || add_texts(loader, table, texts, columns[0]));
}

static bool read_points(const table_t *table, const uint32_t columns[2], site_t *sites, fault_t *fault) {
    number_column_t across = number_column(table, columns[0]), upward = number_column(table, columns[1]);
    for (uint32_t row = 0; row < table->rows; row++) {
        site_t *site = sites + row;
        if (!read_coordinate(&across, row, &site->x, fault) ||
            !read_coordinate(&upward, row, &site->y, fault))
            return false;
        if (isnan(site->x + site->y))
            return table_refuse(table, row, columns[!isnan(site->x)],
                                "but an obstacle needs both coordinates", fault);
    }
    return true;
}

static bool add_points(const loader_t *loader, const table_t *table, const uint32_t columns[2],
                       pool_t *pool) {
    scene_t points = {.path = table->path,
                      .attributes.table = *table,
                      .points = table->rows,
                      .attributes.x_column = columns[0],
                      .attributes.y_column = columns[1],
                      .sites = POOL_ARRAY(pool, site_t, table->rows)};
    if (!points.sites || !read_points(table, columns, points.sites, loader->context->fault)) return false;
    loader_t own = loader_for(&points, loader->options, loader->context);
    if (loader->scene->coordinates.geographic) angles_apply_hemispheres(&own);
    for (const site_t *site = points.sites; site < points.sites + points.points; site++)
        if (!scene_add_obstacle(loader->scene, SHAPE_POINT, (const double[]){site->x, site->y}, 1))
            return false;
    return true;
}

static bool add_rows(const loader_t *loader, const table_t *table, pool_t *pool) {
    bool geographic = loader->scene->coordinates.geographic, guessed = false;
    uint32_t columns[4], shapes = column_of_shapes(table);
    if (shapes != NO_COLUMN) return add_wkt(loader, table, shapes, pool);
    if (find_box_columns(table, columns)) return add_boxes(loader, table, columns, pool);
    if (geographic && columns_of_points(table, &(scene_options_t){0}, columns, &guessed))
        return add_points(loader, table, columns, pool);
    columns[0] = table_find(table, X_NAMES);
    columns[1] = table_find(table, Y_NAMES);
    if (columns[0] != NO_COLUMN && columns[1] != NO_COLUMN) return add_points(loader, table, columns, pool);
    return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: obstacles need the columns %s, or x0,y0,x1,y1, or WKT", table->path,
                table->header_line, geographic ? "lon,lat" : "x,y");
}

static bool read_table(const loader_t *loader, input_t *input) {
    scene_options_t options = {.encoding = loader->options->encoding, .decimal = loader->options->decimal};
    table_t table = {0};
    pool_t pool = {0};
    bool ok = false;
    if (input->kind == INPUT_SHEET)
        ok = load_side_sheet(&table, input, &options, loader->context);
    else if (input->zip.content == ZIP_OF_FEED)
        ok = load_stop_table(&table, &input->source, &options, loader->context);
    else
        ok = load_table(&table, &input->source, &options, loader->context);
    if (ok) ok = add_rows(loader, &table, &pool);
    pool_release(&pool);
    table_free(&table);
    return ok;
}

static bool read_with_gdal(const loader_t *loader, input_t *input) {
    const char *path = input->source.path;
    fault_t *fault = loader->context->fault;
    const gis_module_t *gis = load_gis_for(path, fault);
    if (!gis) return false;
    gis_file_t file = input_for_gdal(input, NULL, false);
    size_t jumper = SIZE_MAX;
    gis_view_t view = view_of(loader->scene, &jumper);
    char error[GIS_ERROR];
    bool ok = gis->read_shapes(&file, &view, error);
    if (jumper != SIZE_MAX) tell_of_jump(loader->context, path, jumper + 1);
    return ok || fail_with_gis_error(path, error, fault);
}

/* An array in JSON, which may also be one of features. */
static bool read_records(const loader_t *loader, input_t *input) {
    table_t table = {0};
    pool_t pool = {0};
    bool has_geometry = false;
    bool ok = load_attributes(&table, input, &has_geometry, loader->context->fault);
    if (ok) ok = has_geometry ? read_with_gdal(loader, input) : add_rows(loader, &table, &pool);
    pool_release(&pool);
    table_free(&table);
    return ok;
}

/* Every layer of the file counts, and every feature, whether it has a name or not. */
static bool restate(const loader_t *loader, input_t *input) {
    scene_t scene = {.path = input->source.path};
    scene_options_t options = {.placement = KIND_AUTO};
    loader_t own = loader_for(&scene, &options, loader->context);
    own.is_backdrop = true;
    return json_input_restate(&own, input);
}

static bool read_input(const loader_t *loader, input_t *input) {
    tell_of_archive(input, loader->context);
    if (input->kind == INPUT_TABLE || input->kind == INPUT_SHEET) return read_table(loader, input);
    if (!input_decode(input, NULL, loader->context->fault) || !restate(loader, input)) return false;
    tell_of_markup(input, loader->context);
    bool is_array =
        input->kind == INPUT_JSON && input->source.text[strspn(input->source.text, " \t\r\n")] == '[';
    return is_array ? read_records(loader, input) : read_with_gdal(loader, input);
}

static bool touches_frame(const scene_t *scene, size_t first_shape) {
    const shapes_t *obstacles = &scene->obstacles;
    for (size_t s = first_shape; s < obstacles->shape_count; s++)
        if (!scene->page.framed || box_overlap(box_grow(shapes_hull(obstacles, s), 1), scene->page.frame))
            return true;
    return false;
}

bool load_obstacles(loader_t *loader) {
    bool ok = true;
    char path[PATH_MAX];
    for (const char *list = loader->options->obstacles; ok && path_list_next(&list, path);) {
        size_t before = loader->scene->obstacles.shape_count;
        input_t input;
        ok = input_open(&input, path, false, loader->context->fault);
        if (ok) ok = read_input(loader, &input);
        source_free(&input.source);
        if (ok && !touches_frame(loader->scene, before))
            notify(loader->context, "%s: there are no obstacles in it that touch the frame%s", path,
                   loader->scene->coordinates.crs
                       ? "; is it in the coordinate system that it names?"
                       : "; if the map's coordinates are in another system, name that with --crs");
    }
    return ok;
}
