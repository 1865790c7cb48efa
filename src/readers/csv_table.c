#include "readers/csv_table.h"

#include <stdlib.h>

#include "io/csv.h"
#include "io/table_number.h"
#include "readers/cell_numbers.h"
#include "readers/columns.h"
#include "readers/header.h"
#include "readers/points.h"

static bool has_point_columns(const table_t *table, const scene_options_t *options) {
    uint32_t columns[2];
    bool guessed = false;
    return columns_of_points(table, options, columns, &guessed);
}

/* In a file that has comments, a row may have been put out of use that way. */
static void tell_of_commented_row(const table_t *table, const context_t *context) {
    for (uint32_t row = 0; row < table->rows; row++) {
        if (*table_cell(table, row, 0) != '#') continue;
        notify(context,
               "%s:%zu: this row starts with #, but is read like any other; if it is a comment, delete it",
               table->path, table_line(table, row));
        return;
    }
}

static void tell_of_dialect(const table_t *table, const csv_options_t *csv, const context_t *context) {
    const char *path = table->path;
    if (csv->guessed_encoding)
        notify(context,
               "%s: this is not UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
               path);
    if (csv->title_lines) tell_of_title(table, context);
    if (csv->title_lines) tell_of_commented_row(table, context);
    if (csv->dialect.has_no_header) tell_of_no_header(table, context);
    if (csv->dialect.has_row_names)
        notify(context,
               "%s:%zu: the header is one name short, so the first column is taken for the rows' names", path,
               table->header_line);
    if (csv->dialect.stray_line)
        notify(context, "%s:%zu: a quote starts a cell but does not end it, so it is taken as text", path,
               csv->dialect.stray_line);
    if (csv->dropped_mark)
        notify(context, "%s:%zu: the # is not taken for a column, since the rows have no cell for it", path,
               table->header_line);
    if (csv->dialect.short_line)
        notify(context,
               "%s:%zu: this row is short, so its last cells are taken to be empty; if others are, write NA "
               "there",
               path, csv->dialect.short_line);
}

bool load_table(table_t *table, source_t *source, const scene_options_t *options, const context_t *context) {
    csv_options_t csv = {.encoding = options->encoding,
                         .decimal = options->decimal,
                         .is_header = names_are_header,
                         .is_data = names_are_data,
                         .context = options,
                         .threads = context->threads,
                         .lockstep = options->lockstep};
    if (!csv_read(table, source, &csv, context->fault)) return false;
    tell_of_dialect(table, &csv, context);
    return table_find_decimal_marks(table, options->lockstep);
}

static bool has_repeated_id(const table_t *table, uint32_t id) {
    row_index_t index;
    bool found = !row_index_open(&index, table->rows); /* reading boxes will then report the lack of memory */
    for (uint32_t row = 0; !found && row < table->rows; row++) {
        const char *cell = table_cell(table, row, id);
        uint32_t *slot = row_index_slot(&index, text_hash(cell, 0));
        found = *slot && *cell;
        *slot = row + 1;
    }
    pool_release(&index.pool);
    return found;
}

/* Beside coordinates, a gazetteer has each place's extent, under names such as xmin. Candidates have an id,
 * and either the names x0 to y1 or several rows for a point. A header alone may be either. */
static bool are_candidates(const table_t *table, const scene_options_t *options) {
    uint32_t id = NO_COLUMN;
    if (!table_require(table, "--id", options->id ? options->id : "id", &id, &(fault_t){0})) return false;
    return table_find(table, "x0") != NO_COLUMN || !table->rows || has_repeated_id(table, id);
}

static bool is_own_output(const table_t *table) {
    return table_find(table, "placed") != NO_COLUMN;
}

static bool holds_boxes(const table_t *table, const scene_options_t *options, uint32_t columns[4]) {
    if (options->x || !find_box_columns(table, columns)) return false;
    return !has_point_columns(table, options) || (!is_own_output(table) && are_candidates(table, options));
}

static void tell_of_idle_boxes(const loader_t *loader) {
    const table_t *table = &loader->scene->attributes.table;
    uint32_t columns[4];
    if (!loader->options->x && !is_own_output(table) && find_box_columns(table, columns))
        notify(loader->context,
               "%s:%zu: the rows are taken for points, and not for candidate boxes, which would share their "
               "point's id",
               table->path, table->header_line);
}

bool is_header_of_points(const table_t *header, const scene_options_t *options) {
    uint32_t columns[4];
    return has_point_columns(header, options) && !names_are_data(header, options) &&
           !holds_boxes(header, options, columns);
}

/* Numbers the points as their ids first appear, and counts their candidates. */
static bool group_rows(loader_t *loader, point_t *point_of, uint32_t *counts) {
    scene_t *scene = loader->scene;
    const table_t *table = &scene->attributes.table;
    row_index_t index;
    bool ok = row_index_open(&index, table->rows);
    const char *previous = NULL;
    uint32_t *slot = NULL;
    for (uint32_t row = 0; ok && row < table->rows; row++) {
        const char *id = table_cell(table, row, scene->attributes.id_column);
        if (!previous || strcmp(id, previous) != 0) slot = row_index_slot(&index, text_hash(id, 0));
        previous = id;
        if (!*slot) *slot = ++scene->points;
        if (!*id)
            ok = table_refuse(table, row, scene->attributes.id_column,
                              "but each candidate needs its point's id", loader->context->fault);
        if (++counts[point_of[row] = *slot - 1] > MAX_POSITIONS)
            ok = table_refuse(table, row, scene->attributes.id_column,
                              "which has more candidates than the limit of 64", loader->context->fault);
    }
    pool_release(&index.pool);
    return ok;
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
    const table_t *table = &scene->attributes.table;
    point_t *point_of = POOL_ARRAY(scratch, point_t, table->rows);
    uint32_t *counts = POOL_ARRAY(scratch, uint32_t, table->rows);
    scene->attributes.row_of = POOL_ARRAY(&scene->pool, uint32_t, table->rows);
    if (scratch->failed || scene->pool.failed) return false;
    fault_t *fault = loader->context->fault;
    const char *id = loader->options->id ? loader->options->id : "id";
    if (!table_require(table, "--id", id, &scene->attributes.id_column, fault)) return false;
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
        scene->attributes.row_of[candidate_of[row]] = row;
        scene->boxes[candidate_of[row]] = read_plain_box(numbers, row);
    }
    for (uint32_t row = 0; row < table->rows; row++) {
        box_t *box = scene->boxes + candidate_of[row];
        if (!(box->x0 < box->x1 && box->y0 < box->y1) && !read_box(numbers, row, box, fault)) return false;
    }
    return true;
}

bool load_rows(loader_t *loader) {
    const table_t *table = &loader->scene->attributes.table;
    uint32_t columns[4];
    if (!holds_boxes(table, loader->options, columns)) {
        tell_of_idle_boxes(loader);
        return load_points(loader);
    }
    if (has_point_columns(table, loader->options))
        notify(loader->context,
               "%s:%zu: the rows are taken for candidate boxes; to label their points, give --x and --y",
               table->path, table->header_line);
    pool_t scratch = {0};
    bool ok = load_boxes(loader, columns, &scratch);
    pool_release(&scratch);
    return ok;
}

bool load_csv(loader_t *loader, source_t *source) {
    return load_table(&loader->scene->attributes.table, source, loader->options, loader->context) &&
           load_rows(loader);
}
