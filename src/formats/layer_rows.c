#include "formats/layer_rows.h"

#include <math.h>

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
    for (uint32_t row = 0; row < scene->table.rows; row++) {
        const char *cell = table_cell(&scene->table, row, column);
        if (!*cell) continue;
        if (!survives_as_number(cell, column == scene->x_column || column == scene->y_column))
            return FIELD_TEXT;
        type = strchr(cell, '.') || type == FIELD_REAL ? FIELD_REAL : FIELD_WHOLE;
    }
    return type == FIELD_REAL && column == scene->id_column ? FIELD_TEXT : type;
}

static uint32_t column_of(const placements_t *placements, uint32_t field) {
    return field == FIELD_ID ? placements->scene->id_column : placements->column[field];
}

static int type_of(const placements_t *placements, uint32_t field) {
    const scene_t *scene = placements->scene;
    uint32_t column = column_of(placements, field);
    if (column != NO_COLUMN) return scene->field_type ? scene->field_type[column] : infer_type(scene, column);
    if (field >= placements->first_extra)
        return scene->stacked && field + 1 == placements->fields ? FIELD_TEXT : FIELD_REAL;
    if (field == FIELD_ID || field == FIELD_PLACED) return FIELD_WHOLE;
    return field >= FIELD_POSITION && field <= FIELD_BLOCKED_BY ? FIELD_TEXT : FIELD_REAL;
}

bool layer_rows_open(layer_rows_t *rows, placements_t *placements) {
    pool_t *pool = &placements->pool;
    *rows = (layer_rows_t){.placements = placements,
                           .types = POOL_ARRAY(pool, int, placements->fields),
                           .cells = POOL_ARRAY(pool, const char *, placements->fields),
                           .literal = POOL_ARRAY(pool, bool, placements->fields)};
    for (uint32_t field = 0; !pool->failed && field < placements->fields; field++)
        rows->types[field] = type_of(placements, field);
    return !pool->failed;
}

static void load_outline(layer_rows_t *rows, point_t point) {
    const scene_t *scene = rows->placements->scene;
    position_t position = rows->placements->choice[point];
    rows->has_outline = position != HIDDEN;
    if (!rows->has_outline) return;
    box_t box = candidates_box(rows->placements->candidates, point, position);
    for (size_t i = 0; i < 4; i++) {
        double *x = rows->corners + 2 * i, *y = x + 1;
        *x = i == 0 || i == 3 ? box.x0 : box.x1;
        *y = i < 2 ? box.y0 : box.y1;
        projection_from_page(&scene->projection, x, y);
        rows->has_outline &= isfinite(*x + *y);
        /* A box stays on its point's side of the date line. */
        if (scene->geographic) *x = scene->origin[point].x + remainder(*x - scene->origin[point].x, 360);
    }
}

bool layer_rows_load(layer_rows_t *rows, size_t number) {
    placements_t *placements = rows->placements;
    const scene_t *scene = placements->scene;
    point_t point = scene_point_at(scene, (uint32_t)number);
    if (!placements_load(placements, point)) return false;
    for (uint32_t field = 0; field < placements->fields; field++) {
        uint32_t column = column_of(placements, field);
        cell_kind_t kind = !*placements->cells[field]         ? CELL_NULL
                           : rows->types[field] == FIELD_TEXT ? CELL_TEXT
                                                              : CELL_LITERAL;
        if (scene->table.kinds && column != NO_COLUMN) kind = table_cell_kind(&scene->table, point, column);
        rows->cells[field] = kind == CELL_NULL ? NULL : placements->cells[field];
        rows->literal[field] = kind == CELL_LITERAL;
    }
    load_outline(rows, point);
    return true;
}
