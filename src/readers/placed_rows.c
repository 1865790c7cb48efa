#include "readers/placed_rows.h"

#include "base/real.h"
#include "candidates/restore.h"
#include "readers/moved_outlines.h"
#include "readers/placement_match.h"
#include "scene/view.h"
#include "scene/web_map.h"

/* A point without an id is matched by its place, and its row has a number, which sorting the input changes.
 */
static bool has_foreign_id(const placement_rows_t *rows, uint32_t row, const scene_t *scene, point_t point) {
    const attributes_t *attributes = &scene_source(scene, &point)->attributes;
    const char *id = table_cell(&rows->table, row, rows->id);
    bool is_numbered = attributes->id_column == NO_COLUMN && !attributes->feature_id;
    return is_numbered && *id && !real_parse(id, strlen(id), &(double){0});
}

static bool find_rows(placed_rows_t *stored, const scene_t *scene, const point_t *point_of, fault_t *fault) {
    const table_t *table = &stored->rows.table;
    for (uint32_t row = 0; row < table->rows; row++) {
        if (point_of[row] == NO_POINT || has_foreign_id(&stored->rows, row, scene, point_of[row]))
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "%s:%zu: this row is for no point of %s, or repeats one; has it another id, text or "
                        "coordinates?",
                        table->path, table_line(table, row), scene->path);
        stored->row_of[point_of[row]] = row;
    }
    return table->rows == scene->points ||
           FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: there are %u rows for the %u points of %s; a hidden label keeps its row, with 0 "
                "under placed",
                table->path, table->rows ? table_line(table, table->rows - 1) : 1, table->rows, scene->points,
                scene->path);
}

bool placed_rows_read(placed_rows_t *stored, const scene_t *scene, const char *path,
                      const context_t *context) {
    *stored = (placed_rows_t){0};
    placement_rows_t *rows = &stored->rows;
    if (!placement_rows_read(rows, path, "check", context)) return false;
    if (scene->page.zoom.on && rows->table.columns &&
        (rows->minzoom.column == NO_COLUMN || rows->anchor == NO_COLUMN))
        return FAIL(context->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: the placements of a web map have the columns minzoom and anchor", path,
                    rows->table.header_line);
    point_t *point_of = POOL_ROOM(&stored->pool, point_t, rows->table.rows);
    stored->row_of = POOL_ROOM(&stored->pool, uint32_t, scene->points);
    return !stored->pool.failed && placement_rows_match(rows, scene, false, point_of, context->fault) &&
           find_rows(stored, scene, point_of, context->fault);
}

void placed_rows_free(placed_rows_t *stored) {
    table_free(&stored->rows.table);
    pool_release(&stored->pool);
}

bool placed_rows_have_other_view(placed_rows_t *stored, const scene_t *scene) {
    uint32_t same = 0, elsewhere = 0;
    for (point_t p = 0; scene->sites && p < scene->points; p++) {
        double distance =
            vertex_distance(placement_rows_vertex(stored->rows.page, stored->row_of[p]), scene_dot(scene, p));
        same += distance < SAME_PLACE / 4;
        elsewhere += distance >= SAME_PLACE / 4;
    }
    return elsewhere > same;
}

bool placed_rows_have_other_widths(placed_rows_t *stored, const scene_t *scene) {
    for (point_t p = 0; p < scene->points; p++) {
        earlier_t label;
        if (!placement_rows_label(&stored->rows, stored->row_of[p], &label, &(fault_t){0})) continue;
        if (box_is_empty(label.box)) continue;
        if (fabs(label.box.x1 - label.box.x0 - scene->sites[p].width) > SAME_PLACE / 4) return true;
    }
    return false;
}

typedef struct {
    placement_rows_t *rows;
    const scene_t *scene;
    const candidates_t *candidates;
    placed_t *placed;
    position_t *choice;
    fault_t *fault;
} restorer_t;

/* As ribbon_outline orders the corners. */
static bool parse_outline(const char *text, ribbon_t *ribbon) {
    double numbers[2 * RIBBON_CORNERS];
    size_t count = 0;
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        size_t length = strcspn(text, " ");
        if (count == sizeof numbers / sizeof *numbers || !real_parse(text, length, numbers + count) ||
            !(fabs(numbers[count]) <= MAX_COORDINATE))
            return false;
        count++;
        text += length;
    }
    if (count < 8 || count % 4) return false;
    ribbon->steps = (uint32_t)(count / 4 - 1);
    for (size_t i = 0; i <= ribbon->steps; i++) {
        ribbon->foot[i] = (vertex_t){numbers[2 * i], numbers[2 * i + 1]};
        ribbon->head[i] = (vertex_t){numbers[count - 2 - 2 * i], numbers[count - 1 - 2 * i]};
    }
    return true;
}

static bool read_level(const restorer_t *restorer, point_t point, uint32_t row) {
    placement_rows_t *rows = restorer->rows;
    placed_traits_t *traits = restorer->placed->traits + point;
    double level = 0;
    if (!number_column_read(&rows->minzoom, row, &level, restorer->fault)) return false;
    if (!(level >= 0 && level <= LAST_LEVEL) || level != floor(level))
        return table_refuse(&rows->table, row, rows->minzoom.column, "which is not a level", restorer->fault);
    traits->level = (level_t)level;
    if (traits->position >= NAMED_POSITIONS)
        return FAIL(restorer->fault, PLACARD_BAD_INPUT,
                    "%s:%zu: this label has another box than any anchor gives it; was it placed with another "
                    "text, font, symbol or offset?",
                    rows->table.path, table_line(&rows->table, row));
    position_t standard = scene_standard_position(restorer->scene, point, traits->position);
    return strcmp(table_cell(&rows->table, row, rows->anchor), anchor_name(standard)) == 0 ||
           table_refuse(&rows->table, row, rows->anchor, "which is not the anchor of this row's box",
                        restorer->fault);
}

static bool read_leader(const restorer_t *restorer, point_t point, uint32_t row) {
    placement_rows_t *rows = restorer->rows;
    vertex_t end = placement_rows_vertex(rows->leader, row);
    restorer->placed->leader_end[point] = end;
    return !isnan(end.x) ||
           table_refuse(&rows->table, row, rows->leader[0].column,
                        "but a leader's end has numbers under leader_x and leader_y", restorer->fault);
}

/* A column of the input's may have the name of one that only some placements have. */
static bool restore_row(const restorer_t *restorer, point_t point, uint32_t row) {
    placement_rows_t *rows = restorer->rows;
    const scene_t *scene = restorer->scene;
    earlier_t label;
    restorer->choice[point] = HIDDEN;
    if (!placement_rows_label(rows, row, &label, restorer->fault)) return false;
    if (box_is_empty(label.box)) return true;

    ribbon_t ribbon;
    label_shape_t shape = {.box = label.box,
                           .has_leader = label.has_leader && restorer->placed->leader_end,
                           .stacked = label.stacked && scene->texts.stacked};
    const char *outline = scene->stack.layers ? table_cell(&rows->table, row, rows->outline) : "";
    if (*outline && !parse_outline(outline, &ribbon))
        return table_refuse(&rows->table, row, rows->outline, "which is not the corners of a label",
                            restorer->fault);
    if (*outline) shape.ribbon = &ribbon;
    restorer->choice[point] = candidates_nearest(restorer->candidates, point, label.box, label.angle);
    if (!restore_label(restorer->placed, scene, restorer->candidates, point, shape, restorer->choice[point]))
        return false;
    if (shape.has_leader && !read_leader(restorer, point, row)) return false;
    return !scene->page.zoom.on || read_level(restorer, point, row);
}

/* A leader follows its label. */
static bool move_label(const restorer_t *restorer, point_t point, vertex_t shift) {
    label_shape_t shape = placed_shape(restorer->placed, point);
    shape.box = box_moved(shape.box, shift);
    restorer->choice[point] = candidates_nearest(restorer->candidates, point, shape.box, NAN);
    return restore_label(restorer->placed, restorer->scene, restorer->candidates, point, shape,
                         restorer->choice[point]);
}

static bool follow_geometries(const restorer_t *restorer, placed_rows_t *stored, const context_t *context) {
    const scene_t *scene = restorer->scene;
    const table_t *table = &stored->rows.table;
    vertex_t *middle = POOL_ROOM(&stored->pool, vertex_t, table->rows);
    if (!middle || !outlines_read_middles(middle, table, scene, context)) return false;
    uint32_t moved = 0;
    for (point_t p = 0; p < scene->points; p++) {
        if (!placed_is_shown(restorer->placed, p)) continue;
        box_t box = restorer->placed->box[p];
        vertex_t drawn = middle[stored->row_of[p]];
        vertex_t shift = {drawn.x - (box.x0 + box.x1) / 2, drawn.y - (box.y0 + box.y1) / 2};
        if (!(fabs(shift.x) + fabs(shift.y) > OUTLINE_PRECISION)) continue;
        if (!move_label(restorer, p, shift)) return false;
        moved++;
    }
    if (moved)
        notify(context,
               "%s: the geometry of %u of its labels is not where x0, y0, x1 and y1 say; the geometry counts",
               table->path, moved);
    return true;
}

bool placed_rows_restore(placed_rows_t *stored, const scene_t *scene, const candidates_t *candidates,
                         placed_t *placed, position_t *choice, const context_t *context) {
    restorer_t restorer = {.rows = &stored->rows,
                           .scene = scene,
                           .candidates = candidates,
                           .placed = placed,
                           .fault = context->fault};
    restorer.choice = choice;
    if (!placed_open(placed, scene)) return false;
    for (point_t p = 0; p < scene->points; p++)
        if (!restore_row(&restorer, p, stored->row_of[p])) return false;
    const table_t *table = &stored->rows.table;
    bool has_outlines = table->is_typed && !table->is_sheet && !scene->page.zoom.on;
    return !has_outlines || follow_geometries(&restorer, stored, context);
}
