/* The points and the candidates CSV. */
#include <stdlib.h>

#include "formats/loader.h"
#include "formats/scene_read.h"
#include "io/csv.h"
#include "io/table_number.h"

bool find_box_columns(const table_t *table, uint32_t columns[4]) {
    static const char *const names[] = {"x0|xmin|minx", "y0|ymin|miny", "x1|xmax|maxx", "y1|ymax|maxy"};
    bool all = true;
    for (int i = 0; i < 4; i++) all &= (columns[i] = table_find(table, names[i])) != NO_COLUMN;
    return all;
}

static bool has_pair(const table_t *table, const char *across, const char *upward) {
    return table_find(table, across) != NO_COLUMN && table_find(table, upward) != NO_COLUMN;
}

static bool has_point_columns(const table_t *table, const scene_options_t *options) {
    return has_pair(table, options->x ? options->x : X_NAMES, options->y ? options->y : Y_NAMES) ||
           has_pair(table, options->x ? options->x : LON_NAMES, options->y ? options->y : LAT_NAMES);
}

static bool is_header(const table_t *header, const void *options) {
    uint32_t columns[4];
    return has_point_columns(header, options) ||
           has_pair(header, X_NAMES "|" LON_NAMES, Y_NAMES "|" LAT_NAMES) ||
           find_box_columns(header, columns);
}

static bool parse_table(table_t *table, source_t *source, const scene_options_t *options,
                        const context_t *context) {
    const char *path = source->path;
    csv_options_t csv = {options->encoding, options->decimal, is_header, options, context->threads, false, 0};
    bool ok = csv_read(table, source, &csv, context->fault);
    if (ok && csv.guessed_encoding)
        notify(context,
               "%s: this is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
               path);
    if (ok && csv.title_lines)
        notify(context, "%s:%zu: this is the header; what stands above it is taken for a title", path,
               table->header_line);
    return ok;
}

bool load_table(table_t *table, const char *path, const scene_options_t *options, const context_t *context) {
    source_t source;
    bool ok = source_read(&source, path, context->fault) && parse_table(table, &source, options, context);
    source_free(&source);
    return ok;
}

/* Boxes beside coordinates are candidates, unless the file is placard's own placements. */
static bool holds_boxes(const table_t *table, const scene_options_t *options, uint32_t columns[4]) {
    bool points =
        options->x || (has_point_columns(table, options) && table_find(table, "placed") != NO_COLUMN);
    return !points && find_box_columns(table, columns);
}

char scene_points_delimiter(const source_t *source, size_t length, const scene_options_t *options) {
    source_t line = {.path = source->path, .text = calloc(length + SCAN_PADDING, 1), .size = length};
    if (!line.text) return '\0';
    memcpy(line.text, source->text, length);
    table_t table;
    uint32_t columns[4];
    bool ok = parse_table(&table, &line, options, &(context_t){.threads = 1, .fault = &(fault_t){0}});
    ok = ok && table.header_line == 1 && !table.rows && is_header(&table, options) &&
         !holds_boxes(&table, options, columns);
    char delimiter = table.delimiter;
    table_free(&table);
    return (char)(ok ? delimiter : '\0');
}

static bool find_point_columns(loader_t *loader) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->table;
    const scene_options_t *options = loader->options;
    uint32_t box[4];
    find_box_columns(table, box);
    if (!has_point_columns(table, options) &&
        (box[0] == NO_COLUMN) + (box[1] == NO_COLUMN) + (box[2] == NO_COLUMN) + (box[3] == NO_COLUMN) == 1)
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: a box needs all four columns x0, y0, x1 and y1", loader->scene->path,
                    table->header_line);
    /* With both pairs, sizes in the table go with plain coordinates. */
    bool degrees = has_pair(table, LON_NAMES, LAT_NAMES) &&
                   !(has_pair(table, X_NAMES, Y_NAMES) && has_pair(table, "width", "height"));
    scene->x_column = table_find(table, degrees ? LON_NAMES : X_NAMES "|" LON_NAMES);
    scene->y_column = table_find(table, degrees ? LAT_NAMES : Y_NAMES "|" LAT_NAMES);
    fault_t *fault = loader->context->fault;
    if (options->x || scene->x_column == NO_COLUMN)
        if (!table_require(table, "--x", options->x ? options->x : "x or lon", &scene->x_column, fault))
            return false;
    if (options->y || scene->y_column == NO_COLUMN)
        if (!table_require(table, "--y", options->y ? options->y : "y or lat", &scene->y_column, fault))
            return false;
    const char *across = table_name(table, scene->x_column), *upward = table_name(table, scene->y_column);
    bool named = (strcasestr(across, "lon") || strcasestr(across, "lng")) && strcasestr(upward, "lat");
    scene->geographic = given_or(options->degrees, named) != 0;
    return !scene->geographic || (scene->crs = strdup("EPSG:4326"));
}

static bool load_points(loader_t *loader) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->table;
    if (!find_point_columns(loader) || !open_sites(loader, table->rows)) return false;
    number_column_t across = number_column(table, scene->x_column),
                    upward = number_column(table, scene->y_column);
#pragma omp parallel for num_threads(loader->context->threads) schedule(static) if (scene->points > 10000)
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        if (!number_column_read_plain(&across, p, &site->x) ||
            !number_column_read_plain(&upward, p, &site->y))
            site->x = NAN;
    }
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        if (isnan(site->x) && (!number_column_read(&across, p, &site->x, loader->context->fault) ||
                               !number_column_read(&upward, p, &site->y, loader->context->fault)))
            return false;
        if (scene->geographic && fabs(site->y) > 90)
            return table_refuse(table, p, scene->y_column, "outside -90 to 90; are lon and lat swapped?",
                                loader->context->fault);
        if (scene->geographic && fabs(site->x) > 360)
            return table_refuse(table, p, scene->x_column,
                                "outside -360 to 360; if these are not degrees, give --degrees=false",
                                loader->context->fault);
        if (isnan(site->x + site->y)) site->x = site->y = NAN;
    }
    return true;
}

/* Numbers the points as their ids first appear, and counts their candidates. */
static bool group_rows(loader_t *loader, point_t *point_of, uint32_t *counts) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->table;
    row_index_t index;
    bool ok = row_index_open(&index, table->rows);
    const char *previous = NULL;
    uint32_t *slot = NULL;
    for (uint32_t row = 0; ok && row < table->rows; row++) {
        const char *id = table_cell(table, row, scene->id_column);
        if (!previous || strcmp(id, previous) != 0) slot = row_index_slot(&index, text_hash(id, 0));
        previous = id;
        if (!*slot) *slot = ++scene->points;
        if (!*id)
            ok = table_refuse(table, row, scene->id_column, "but each candidate needs its point's id",
                              loader->context->fault);
        if (++counts[point_of[row] = *slot - 1] > MAX_POSITIONS)
            ok = table_refuse(table, row, scene->id_column, "which has more candidates than the limit of 64",
                              loader->context->fault);
    }
    pool_release(&index.pool);
    return ok;
}

bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault) {
    double sides[4];
    for (int i = 0; i < 4; i++) {
        if (!number_column_read(numbers + i, row, sides + i, fault)) return false;
        if (isnan(sides[i]))
            return table_refuse(numbers->table, row, numbers[i].column, "but a box needs all four sides",
                                fault);
        if (i >= 2 && sides[i] <= sides[i - 2])
            return table_refuse(numbers->table, row, numbers[i].column,
                                i == 2 ? "which must be more than x0" : "which must be more than y0", fault);
    }
    *box = (box_t){sides[0], sides[1], sides[2], sides[3]};
    return true;
}

/* Leaves an empty box where a cell needs a closer look. */
static box_t read_plain_box(const number_column_t numbers[4], uint32_t row) {
    double sides[4];
    for (int i = 0; i < 4; i++)
        if (!number_column_read_plain(numbers + i, row, sides + i)) return BOX_EMPTY;
    return (box_t){sides[0], sides[1], sides[2], sides[3]};
}

static bool load_boxes(loader_t *loader, const uint32_t columns[4], pool_t *scratch) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->table;
    point_t *point_of = POOL_ARRAY(scratch, point_t, table->rows);
    uint32_t *counts = POOL_ARRAY(scratch, uint32_t, table->rows);
    scene->row_of = POOL_ARRAY(&scene->pool, uint32_t, table->rows);
    if (scratch->failed || scene->pool.failed) return false;
    fault_t *fault = loader->context->fault;
    const char *id = loader->options->id ? loader->options->id : "id";
    if (!table_require(table, "--id", id, &scene->id_column, fault)) return false;
    if (!group_rows(loader, point_of, counts)) return false;
    if (!scene_open_boxes(scene, scene->points, counts, fault)) return false;
    number_column_t numbers[4];
    for (int i = 0; i < 4; i++) numbers[i] = number_column(table, columns[i]);
    candidate_t *candidate_of = point_of;
    for (uint32_t row = 0; row < table->rows; row++) {
        point_t p = point_of[row];
        candidate_of[row] = scene->first_box[p + 1] - counts[p]--;
    }
#pragma omp parallel for num_threads(loader->context->threads) schedule(dynamic, 4096)
    for (uint32_t row = 0; row < table->rows; row++) {
        scene->row_of[candidate_of[row]] = row;
        scene->boxes[candidate_of[row]] = read_plain_box(numbers, row);
    }
    for (uint32_t row = 0; row < table->rows; row++) {
        box_t *box = scene->boxes + candidate_of[row];
        if (!(box->x0 < box->x1 && box->y0 < box->y1) && !read_box(numbers, row, box, fault)) return false;
    }
    return true;
}

bool load_csv(loader_t *loader, source_t *source) {
    table_t *table = &loader->scene->table;
    uint32_t columns[4];
    if (!parse_table(table, source, loader->options, loader->context)) return false;
    if (!holds_boxes(table, loader->options, columns)) return load_points(loader);
    pool_t scratch = {0};
    bool ok = load_boxes(loader, columns, &scratch);
    pool_release(&scratch);
    return ok;
}
