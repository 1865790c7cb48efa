#include "readers/levels_read.h"

#include "io/csv.h"
#include "io/table_number.h"
#include "readers/cell_numbers.h"
#include "readers/columns.h"
#include "readers/earlier.h"
#include "scene/constraints.h"
#include "scene/web_map.h"

typedef struct {
    zoom_index_t *zoom_index;
    const scene_t *scene;
    const table_t *table;
    uint32_t id, position, anchor;
    number_column_t levels, sides[4];
    fault_t *fault;
} levels_reader_t;

static bool find_columns(levels_reader_t *reader) {
    const table_t *table = reader->table;
    uint32_t sides[4];
    reader->id = table_find(table, "id");
    reader->position = table_find(table, "position");
    reader->anchor = table_find(table, "anchor");
    reader->levels = number_column(table, table_find(table, "minzoom"));
    if (reader->id == NO_COLUMN || reader->position == NO_COLUMN || reader->anchor == NO_COLUMN ||
        reader->levels.column == NO_COLUMN || !find_box_columns(table, sides))
        return FAIL(reader->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: the placements of a web map have the columns id, x0, y0, x1, y1, position, "
                    "minzoom and anchor",
                    table->path, table->header_line);
    for (int i = 0; i < 4; i++) reader->sides[i] = number_column(table, sides[i]);
    return true;
}

static bool check_box(levels_reader_t *reader, point_t p, position_t position) {
    box_t stored, own = candidates_box(reader->zoom_index->candidates, p, position);
    if (!read_box(reader->sides, p, &stored, reader->fault)) return false;
    if (strcmp(table_cell(reader->table, p, reader->anchor), anchor_name(position)) != 0)
        return table_refuse(reader->table, p, reader->anchor,
                            "which is not the anchor of this row's position", reader->fault);
    return (box_contains(box_grow(own, 0.01), stored) && box_contains(box_grow(stored, 0.01), own)) ||
           FAIL(reader->fault, PLACARD_BAD_INPUT,
                "%s:%zu: this label has another box now; was it placed with another text, font, symbol or "
                "offset?",
                reader->table->path, reader->table->row[p].line);
}

static bool read_row(levels_reader_t *reader, point_t p) {
    zoom_index_t *zoom_index = reader->zoom_index;
    const table_t *table = reader->table;
    id_room_t room;
    double level = 0;
    if (strcmp(csv_unguarded(table_cell(table, p, reader->id)),
               csv_unguarded(scene_id(reader->scene, p, &room))) != 0)
        return table_refuse(table, p, reader->id,
                            "but the input has another id in this place; rows must be in its order",
                            reader->fault);
    if (!number_column_read(&reader->levels, p, &level, reader->fault)) return false;
    if (isnan(level)) return true;
    uint32_t spot = zoom_index->spot_of[p];
    position_t position = position_parse(table_cell(table, p, reader->position), NAMED_POSITIONS, true);
    if (spot == NO_SPOT || !mask_has(zoom_index->spots[spot].usable, position))
        return table_refuse(table, p, reader->position, "which this label cannot take", reader->fault);
    if (level != floor(level) || level < zoom_index->spots[spot].floor || level >= zoom_index->never)
        return table_refuse(table, p, reader->levels.column,
                            "which is not a level of --zoom that can show this label", reader->fault);
    zoom_index_put(zoom_index, (zoom_label_t){spot, (level_t)level, position}, 0);
    return check_box(reader, p, position);
}

bool levels_read(zoom_index_t *zoom_index, const scene_t *scene, const char *path, table_t *table,
                 const context_t *context) {
    levels_reader_t reader = {
        .zoom_index = zoom_index, .scene = scene, .table = table, .fault = context->fault};
    if (!load_placements(table, path, context)) return false;
    if ((table->rows || table->columns) && !find_columns(&reader)) return false;
    if (table->rows != scene->points)
        return FAIL(context->fault, PLACARD_BAD_INPUT, "%s:%zu: there are %u rows for the %u points of %s",
                    path, table->rows ? table->row[table->rows - 1].line : 1, table->rows, scene->points,
                    scene->path);
    for (point_t p = 0; p < scene->points; p++)
        if (!read_row(&reader, p)) return false;
    tree_refresh(&zoom_index->tree, 1);
    return true;
}
