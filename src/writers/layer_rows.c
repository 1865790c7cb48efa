#include "writers/layer_rows.h"

#include <math.h>

enum { NO_TYPE = -100 };

/* Whether a number would give the cell back as it is written: 007 and 1.10 are text. */
static bool survives_as_number(const char *cell, bool is_coordinate) {
    const char *digits = cell + (*cell == '-');
    size_t whole = strspn(digits, "0123456789");
    double value = 0;
    if (!whole || whole > 15 || (whole > 1 && *digits == '0') || strcmp(cell, "-0") == 0) return false;
    if (!digits[whole]) return true;
    if (digits[whole] != '.' || !is_digit(digits[whole + 1]) || !real_parse(cell, strlen(cell), &value) ||
        !isfinite(value))
        return false;
    char back[REAL_TEXT];
    real_format(value, back);
    return is_coordinate || strcmp(back, cell) == 0 || strcmp(digits + whole, ".0") == 0;
}

static int infer_type(const scene_t *scene, uint32_t column) {
    int type = FIELD_TEXT;
    for (uint32_t row = 0; row < scene->attributes.table.rows; row++) {
        const char *cell = table_cell(&scene->attributes.table, row, column);
        if (!*cell) continue;
        if (!survives_as_number(cell,
                                column == scene->attributes.x_column || column == scene->attributes.y_column))
            return FIELD_TEXT;
        type = strchr(cell, '.') || type == FIELD_REAL ? FIELD_REAL : FIELD_WHOLE;
    }
    return type == FIELD_REAL && column == scene->attributes.id_column ? FIELD_TEXT : type;
}

static int type_of_column(const scene_t *scene, uint32_t column) {
    return scene->attributes.field_type ? scene->attributes.field_type[column] : infer_type(scene, column);
}

/* Layers that differ in a field's type share the one that loses nothing. */
static void widen_type(int *type, int other) {
    bool numbers =
        (*type == FIELD_WHOLE || *type == FIELD_REAL) && (other == FIELD_WHOLE || other == FIELD_REAL);
    *type = *type == NO_TYPE || *type == other ? other : numbers ? FIELD_REAL : FIELD_TEXT;
}

static void find_types(const placements_t *placements, int *types) {
    for (uint32_t field = 0; field < placements->fields; field++) {
        bool is_text = (field >= FIELD_POSITION && field <= FIELD_BLOCKED_BY) ||
                       field == placements->extra[EXTRA_LAYER] || field == placements->extra[EXTRA_ANCHOR] ||
                       field == placements->extra[EXTRA_STACKED_TEXT] ||
                       field == placements->extra[EXTRA_OUTLINE];
        bool is_whole = field == FIELD_PLACED || field == placements->extra[EXTRA_MINZOOM];
        bool is_input =
            field == FIELD_ID || (field >= placements->own_fields && field < placements->first_extra);
        types[field] = is_input ? NO_TYPE : is_text ? FIELD_TEXT : is_whole ? FIELD_WHOLE : FIELD_REAL;
    }
    for (const placement_source_t *source = placements->sources;
         source < placements->sources + placements->source_count; source++) {
        const scene_t *scene = source->scene;
        if (!scene) continue;
        widen_type(types + FIELD_ID, scene->attributes.id_column == NO_COLUMN
                                         ? FIELD_WHOLE
                                         : type_of_column(scene, scene->attributes.id_column));
        for (uint32_t column = 0; column < scene->attributes.table.columns; column++)
            if (source->field[column] != NO_COLUMN)
                widen_type(types + source->field[column], type_of_column(scene, column));
    }
    if (types[FIELD_ID] == NO_TYPE) types[FIELD_ID] = FIELD_WHOLE;
}

static bool take_room(layer_rows_t *rows, placements_t *placements, int *types) {
    pool_t *pool = &placements->pool;
    *rows = (layer_rows_t){.placements = placements,
                           .cells = POOL_ARRAY(pool, const char *, placements->fields),
                           .literal = POOL_ARRAY(pool, bool, placements->fields)};
    rows->types = types;
    return !pool->failed;
}

bool layer_rows_open(layer_rows_t *rows, placements_t *placements) {
    if (!take_room(rows, placements, POOL_ARRAY(&placements->pool, int, placements->fields))) return false;
    find_types(placements, rows->types);
    return true;
}

bool layer_rows_borrow(layer_rows_t *own, const layer_rows_t *rows, placements_t *borrowed) {
    return take_room(own, borrowed, rows->types);
}

static void load_outline(layer_rows_t *rows, point_t point) {
    const scene_t *scene = rows->placements->scene;
    rows->corner_count = 0;
    if (!placed_is_shown(rows->placements->placed, point)) return;
    if (scene->page.zoom.on) {
        rows->corners[rows->corner_count++] = layer_place(scene, point);
        return;
    }
    label_shape_t shape = placed_shape(rows->placements->placed, point);
    ribbon_t outline = label_shape_outline(&shape);
    rows->corner_count = ribbon_outline(&outline, rows->corners);
    for (vertex_t *corner = rows->corners; corner < rows->corners + rows->corner_count; corner++) {
        projection_from_page(&scene->page.projection, &corner->x, &corner->y);
        if (!isfinite(corner->x + corner->y)) rows->corner_count = 0;
        /* A box stays on its point's side of the date line. */
        if (scene->coordinates.geographic)
            corner->x = scene->coordinates.origin[point].x +
                        remainder(corner->x - scene->coordinates.origin[point].x, 360);
    }
}

static void set_cell(layer_rows_t *rows, uint32_t field, cell_kind_t kind) {
    rows->cells[field] = kind == CELL_NULL ? NULL : rows->placements->cells[field];
    rows->literal[field] = kind == CELL_LITERAL;
}

bool layer_rows_load(layer_rows_t *rows, size_t number) {
    placements_t *placements = rows->placements;
    point_t point = scene_point_at(placements->scene, (uint32_t)number), feature = point;
    if (!placements_load(placements, point)) return false;
    for (uint32_t field = 0; field < placements->fields; field++)
        set_cell(rows, field,
                 !*placements->cells[field]         ? CELL_NULL
                 : rows->types[field] == FIELD_TEXT ? CELL_TEXT
                                                    : CELL_LITERAL);
    const scene_t *scene = scene_source(placements->scene, &feature);
    const uint32_t *field = placements_source(placements, point)->field;
    bool has_kinds = scene->attributes.table.is_typed && !scene->attributes.row_of; /* a row for each point */
    for (uint32_t column = 0; has_kinds && column < scene->attributes.table.columns; column++) {
        cell_kind_t kind = table_cell_kind(&scene->attributes.table, feature, column);
        if (column == scene->attributes.id_column) set_cell(rows, FIELD_ID, kind);
        if (field[column] != NO_COLUMN) set_cell(rows, field[column], kind);
    }
    load_outline(rows, point);
    return true;
}
