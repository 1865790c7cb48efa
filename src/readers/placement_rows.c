#include "readers/placement_rows.h"

#include <strings.h>

#include "base/real.h"
#include "io/csv.h"
#include "readers/cell_numbers.h"
#include "readers/columns.h"
#include "readers/csv_table.h"
#include "readers/features_read.h"
#include "scene/constraints.h"

/* The options of encoding and decimal mark describe the input; placard wrote this file. */
static bool load_placements(table_t *table, const char *path, const context_t *context) {
    input_t input;
    scene_options_t options = {.decimal = DECIMAL_AUTO};
    bool ok = input_open(&input, path, false, context->fault);
    if (ok)
        ok = input.kind == INPUT_TABLE ? load_table(table, &input.source, &options, context)
                                       : load_attributes(table, &input, &(bool){false}, context->fault);
    source_free(&input.source);
    return ok;
}

static number_column_t numbers_named(const table_t *table, const char *name) {
    return number_column(table, table_find(table, name));
}

static bool find_columns(placement_rows_t *rows, const char *purpose, const context_t *context) {
    const table_t *table = &rows->table;
    uint32_t sides[4];
    if (!table->rows && !table->columns) return true; /* GeoJSON has no columns without a feature */
    if (!table_require(table, purpose, "id", &rows->id, context->fault) ||
        !table_require(table, purpose, "placed", &rows->placed, context->fault))
        return false;
    if (!find_box_columns(table, sides))
        return FAIL(context->fault, PLACARD_BAD_INPUT, "%s:%zu: placements need the columns x0,y0,x1,y1",
                    table->path, table->header_line);
    for (int i = 0; i < 4; i++) rows->sides[i] = number_column(table, sides[i]);
    rows->position = table_find(table, "position");
    rows->layer = table_find(table, "layer");
    rows->stacked_text = table_find(table, "stacked_text");
    rows->outline = table_find(table, "label_outline");
    rows->anchor = table_find(table, "anchor");
    rows->page[0] = numbers_named(table, "page_x");
    rows->page[1] = numbers_named(table, "page_y");
    rows->point[0] = numbers_named(table, "point_x");
    rows->point[1] = numbers_named(table, "point_y");
    rows->leader[0] = numbers_named(table, "leader_x");
    rows->leader[1] = numbers_named(table, "leader_y");
    rows->angle = numbers_named(table, "angle");
    rows->minzoom = numbers_named(table, "minzoom");
    return true;
}

bool placement_rows_read(placement_rows_t *rows, const char *path, const char *purpose,
                         const context_t *context) {
    *rows = (placement_rows_t){0};
    return load_placements(&rows->table, path, context) && find_columns(rows, purpose, context);
}

bool placement_rows_read_part(placement_rows_t *rows, source_t *part, lockstep_t *lockstep,
                              const context_t *context) {
    *rows = (placement_rows_t){0};
    scene_options_t options = {.lockstep = lockstep};
    return load_table(&rows->table, part, &options, context) && find_columns(rows, "--start", context);
}

bool is_header_of_placements(const table_t *header, const scene_options_t *options) {
    (void)options;
    uint32_t sides[4];
    return find_box_columns(header, sides);
}

vertex_t placement_rows_vertex(number_column_t columns[2], uint32_t row) {
    vertex_t vertex = {NAN, NAN};
    fault_t ignored;
    ignored.status = PLACARD_BAD_INPUT;
    bool ok = read_coordinate(columns, row, &vertex.x, &ignored) &&
              read_coordinate(columns + 1, row, &vertex.y, &ignored);
    return ok && !isnan(vertex.x + vertex.y) ? vertex : (vertex_t){NAN, NAN};
}

const char *placement_rows_layer(const placement_rows_t *rows, uint32_t row) {
    return csv_unguarded(table_cell(&rows->table, row, rows->layer));
}

/* A data frame may have made 1.0 or True of 1. */
static bool parse_placed(const char *text, bool *is_placed) {
    double number = NAN;
    if (strcasecmp(text, "true") == 0)
        number = 1;
    else if (strcasecmp(text, "false") == 0)
        number = 0;
    else if (!real_parse(text, strlen(text), &number))
        return false;
    *is_placed = number == 1;
    return number == 1 || number == 0;
}

static position_t parse_position(const char *text) {
    position_t named = position_named(text);
    return named != HIDDEN ? named : position_numbered(text, MAX_POSITIONS);
}

bool placement_rows_label(placement_rows_t *rows, uint32_t row, earlier_t *label, fault_t *fault) {
    const table_t *table = &rows->table;
    *label = (earlier_t){.found = true,
                         .place = placement_rows_vertex(rows->page, row),
                         .box = BOX_EMPTY,
                         .position = parse_position(table_cell(table, row, rows->position)),
                         .has_leader = *table_cell(table, row, rows->leader[0].column) != '\0',
                         .stacked = *table_cell(table, row, rows->stacked_text) != '\0'};
    fault_t ignored;
    ignored.status = PLACARD_BAD_INPUT;
    if (!number_column_read(&rows->angle, row, &label->angle, &ignored)) label->angle = NAN;
    bool is_placed = false;
    if (!parse_placed(table_cell(table, row, rows->placed), &is_placed))
        return table_refuse(table, row, rows->placed, "which must be 1 or 0", fault);
    return !is_placed || read_box(rows->sides, row, &label->box, fault);
}
