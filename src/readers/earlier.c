#include "readers/earlier.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/rng.h"
#include "io/csv.h"
#include "io/table_number.h"
#include "readers/cell_numbers.h"
#include "readers/columns.h"
#include "readers/csv_table.h"
#include "readers/features_read.h"
#include "readers/input.h"
#include "scene/constraints.h"

typedef struct {
    table_t table;
    uint32_t id, placed, position, text, leader, layer;
    number_column_t sides[4], page[2], place[2];
    bool by_place; /* the input has no ids, so rows are matched by their text and coordinates */
} earlier_table_t;

static uint64_t place_key(const char *text, double x, double y) {
    float rounded[] = {(float)x, (float)y}; /* a spreadsheet may have cut the last digits */
    uint64_t bits = 0;
    memcpy(&bits, rounded, sizeof bits);
    return text_hash(csv_unguarded(text), isnan(x + y) ? 0 : rng_mix(bits));
}

/* Release 1.0 numbered a layer from 1 if its own ids counted from 0. */
static bool was_renumbered(const scene_t *scene, const earlier_table_t *earlier) {
    for (uint32_t row = 0; row < earlier->table.rows; row++)
        if (strtoull(table_cell(&earlier->table, row, earlier->id), NULL, 10) != row + 1ULL) return false;
    for (point_t p = 0; p < scene->points; p++)
        if (scene->attributes.feature_id[p] == 0) return true;
    return false;
}

/* Of one of the scene's columns. Of X and x, the second has become input_x. */
static uint32_t find_copy(const table_t *placements, const scene_t *scene, uint32_t column) {
    const char *name = table_name(&scene->attributes.table, column);
    uint32_t copy = table_find_exactly(placements, name);
    char renamed[128];
    snprintf(renamed, sizeof renamed, "input_%s", name);
    if (copy == NO_COLUMN) copy = table_find_exactly(placements, renamed);
    return copy == NO_COLUMN ? table_find(placements, name) : copy;
}

static bool find_columns(const loader_t *loader, earlier_table_t *earlier) {
    const table_t *table = &earlier->table;
    const scene_t *scene = loader->scene;
    uint32_t sides[4];
    if (!table_require(table, "--start", "id", &earlier->id, loader->context->fault) ||
        !table_require(table, "--start", "placed", &earlier->placed, loader->context->fault))
        return false;
    if (!find_box_columns(table, sides))
        return FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: placements need the columns x0,y0,x1,y1", table->path, table->header_line);
    for (int i = 0; i < 4; i++) earlier->sides[i] = number_column(table, sides[i]);
    earlier->layer = loader->layer_name ? table_find(table, "layer") : NO_COLUMN;
    earlier->leader = table_find(table, "leader_x");
    earlier->position = table_find(table, "position");
    earlier->page[0] = number_column(table, table_find(table, "page_x"));
    earlier->page[1] = number_column(table, table_find(table, "page_y"));
    bool apart = scene->attributes.x_column == NO_COLUMN || scene->coordinates.apart;
    earlier->place[0] = number_column(table, apart ? table_find(table, "point_x")
                                                   : find_copy(table, scene, scene->attributes.x_column));
    earlier->place[1] = number_column(table, apart ? table_find(table, "point_y")
                                                   : find_copy(table, scene, scene->attributes.y_column));
    earlier->text = scene->attributes.text_column == NO_COLUMN
                        ? NO_COLUMN
                        : find_copy(table, scene, scene->attributes.text_column);
    earlier->by_place = scene->sites && scene->attributes.id_column == NO_COLUMN &&
                        (!scene->attributes.feature_id || was_renumbered(scene, earlier)) &&
                        earlier->place[0].column != NO_COLUMN && earlier->place[1].column != NO_COLUMN &&
                        (earlier->text == NO_COLUMN) == (scene->attributes.text_column == NO_COLUMN);
    return true;
}

/* Rows that are alike in all that is compared match in their order. */
static uint32_t *next_slot(row_index_t *index, uint64_t key, uint32_t taken) {
    uint32_t *slot = row_index_slot(index, key);
    for (int tries = 0; *slot && *slot >= taken && tries < 64; tries++)
        slot = row_index_slot(index, key = rng_mix(key + 1));
    return slot;
}

static vertex_t origin_of(const scene_t *scene, point_t p) {
    return scene->coordinates.origin ? scene->coordinates.origin[p]
                                     : (vertex_t){scene->sites[p].x, scene->sites[p].y};
}

static bool index_points(const loader_t *loader, const earlier_table_t *earlier, row_index_t *index) {
    const scene_t *scene = loader->scene;
    for (point_t p = 0; p < scene->points; p++) {
        id_room_t room;
        vertex_t place = earlier->by_place ? origin_of(scene, p) : (vertex_t){0, 0};
        uint32_t *slot = earlier->by_place
                             ? next_slot(index, place_key(scene_text(scene, p), place.x, place.y), 0)
                             : row_index_slot(index, text_hash(csv_unguarded(scene_id(scene, p, &room)), 0));
        if (*slot && !earlier->by_place)
            return FAIL(
                loader->context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: line %zu has this id too, and --start matches by id; name another column with --id",
                loader->scene->path, scene_line(scene, p), scene_line(scene, *slot - 1));
        *slot = p + 1;
    }
    return true;
}

/* A row whose coordinates were of no use then has none now. */
static void read_vertex(number_column_t columns[2], uint32_t row, vertex_t *vertex) {
    if (!read_coordinate(columns, row, &vertex->x, &(fault_t){0}) ||
        !read_coordinate(columns + 1, row, &vertex->y, &(fault_t){0}))
        *vertex = (vertex_t){NAN, NAN};
}

static bool read_row(const loader_t *loader, earlier_table_t *earlier, uint32_t row, earlier_t *entry,
                     uint64_t *key) {
    const table_t *table = &earlier->table;
    const char *placed = table_cell(table, row, earlier->placed);
    vertex_t place = {0, 0};
    *entry = (earlier_t){true,
                         {0, 0},
                         BOX_EMPTY,
                         position_parse(table_cell(table, row, earlier->position), MAX_POSITIONS, true),
                         *table_cell(table, row, earlier->leader) != '\0'};
    if (strcmp(placed, "0") != 0 && strcmp(placed, "1") != 0)
        return table_refuse(table, row, earlier->placed, "which must be 1 or 0", loader->context->fault);
    fault_t *fault = loader->context->fault;
    if (*placed == '1' && !read_box(earlier->sides, row, &entry->box, fault)) return false;
    read_vertex(earlier->page, row, &entry->place);
    if (earlier->by_place) read_vertex(earlier->place, row, &place);
    *key = earlier->by_place ? place_key(table_cell(table, row, earlier->text), place.x, place.y)
                             : text_hash(csv_unguarded(table_cell(table, row, earlier->id)), 0);
    return true;
}

static bool match_rows(const loader_t *loader, earlier_table_t *earlier, row_index_t *index) {
    scene_t *scene = loader->scene;
    uint32_t matched = 0;
    for (uint32_t row = 0; row < earlier->table.rows; row++) {
        earlier_t entry;
        uint64_t key = 0;
        if (earlier->layer != NO_COLUMN &&
            strcmp(csv_unguarded(table_cell(&earlier->table, row, earlier->layer)), loader->layer_name) != 0)
            continue;
        if (!read_row(loader, earlier, row, &entry, &key)) return false;
        uint32_t *slot = next_slot(index, key, UINT32_MAX / 2);
        if (*slot && *slot < UINT32_MAX / 2) {
            scene->start.earlier[*slot - 1] = entry;
            *slot = UINT32_MAX;
            matched++;
        } else if (entry.box.x0 < entry.box.x1) {
            scene->start.vacated[scene->start.vacated_count++] = entry.box;
        }
    }
    return matched || earlier->layer != NO_COLUMN || !scene->points || !earlier->table.rows ||
           FAIL(loader->context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: none of these placements is for a point of %s", earlier->table.path,
                earlier->table.row->line, loader->scene->path);
}

/* The options of encoding and decimal mark describe the input; placard wrote this file. */
bool load_placements(table_t *table, const char *path, const context_t *context) {
    input_t input;
    bool ok = input_open(&input, path, false, context->fault);
    if (ok)
        ok = input.kind == INPUT_TABLE
                 ? load_table(table, &input.source, &(scene_options_t){.decimal = DECIMAL_AUTO}, context)
                 : load_attributes(table, &input, &(bool){false}, context->fault);
    source_free(&input.source);
    return ok;
}

static bool read_earlier(const loader_t *loader, earlier_table_t *earlier, row_index_t *index) {
    scene_t *scene = loader->scene;
    if (!load_placements(&earlier->table, loader->options->earlier, loader->context) ||
        !find_columns(loader, earlier))
        return false;
    scene->start.earlier = POOL_ARRAY(&scene->pool, earlier_t, scene->points);
    scene->start.vacated = POOL_ROOM(&scene->pool, box_t, earlier->table.rows);
    if (scene->pool.failed || !row_index_open(index, scene->points)) return false;
    if (!index_points(loader, earlier, index)) return false;
    return match_rows(loader, earlier, index);
}

bool load_earlier(loader_t *loader) {
    earlier_table_t earlier = {0};
    row_index_t index = {0};
    bool ok = read_earlier(loader, &earlier, &index);
    pool_release(&index.pool);
    table_free(&earlier.table);
    return ok;
}
