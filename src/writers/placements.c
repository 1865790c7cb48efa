#include "writers/placements.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "scene/constraints.h"
#include "scene/web_map.h"

static const char *const extra_names[EXTRA_FIELDS] = {"leader_x",     "leader_y", "layer",  "angle",
                                                      "stacked_text", "minzoom",  "anchor", "label_outline"};

static const char *const package_names[] = {"label_fid", "label_box", BENT_TEXT_NAME, BENT_SCALE_NAME};

static bool has_extra(const placements_t *placements, extra_t extra) {
    const scene_t *scene = placements->scene;
    if (extra == EXTRA_LAYER) return scene->stack.layers && scene->stack.layers->name;
    if (extra == EXTRA_MINZOOM || extra == EXTRA_ANCHOR) return scene->page.zoom.on;
    if (extra == EXTRA_ANGLE || extra == EXTRA_OUTLINE) return scene->stack.layers != NULL;
    if (extra == EXTRA_STACKED_TEXT) return scene->texts.stacked != NULL;
    return placements->placed->leader_end != NULL;
}

static bool is_taken(const placements_t *placements, const char *name) {
    for (uint32_t f = 0; f < placements->fields; f++)
        if (strcasecmp(placements->names[f], name) == 0) return true;
    for (extra_t extra = 0; extra < EXTRA_FIELDS; extra++)
        if (has_extra(placements, extra) && strcasecmp(extra_names[extra], name) == 0) return true;
    for (size_t i = 0; i < sizeof package_names / sizeof *package_names; i++)
        if (strcasecmp(package_names[i], name) == 0) return true;
    return !*name;
}

static uint32_t add_field(placements_t *placements, const char *name) {
    placements->names[placements->fields] = name;
    return placements->fields++;
}

/* A name that placard or an earlier column has gets "input_" before it, and then a number. */
static const char *free_name(placements_t *placements, uint32_t column, const char *name) {
    if (!is_taken(placements, name)) return name;
    size_t size = strlen(name) + 24;
    char *renamed = POOL_ARRAY(&placements->pool, char, size);
    if (!renamed) return NULL;
    snprintf(renamed, size, "input_%s", name);
    for (uint32_t n = column + 1; !*name || is_taken(placements, renamed); n++) {
        snprintf(renamed, size, "input_%s%u", name, n);
        if (!is_taken(placements, renamed)) break;
    }
    return renamed;
}

/* The id and a candidate's box are placard's own fields already. */
static bool is_repeated(const scene_t *scene, uint32_t column, const char *name) {
    if (column == scene->attributes.id_column) return strcasecmp(name, "id") == 0;
    return scene->attributes.row_of && strlen(name) == 2 && strchr("xyXY", name[0]) && strchr("01", name[1]);
}

/* `unshared` has, for each field of the earlier sources that this one has not filled yet, the name of its
 * column. */
static bool add_source(placements_t *placements, placement_source_t *source, const char **given,
                       const char **unshared) {
    const table_t *table = &source->scene->attributes.table;
    uint32_t earlier = placements->fields;
    source->field = POOL_ROOM(&placements->pool, uint32_t, table->columns);
    if (!source->field) return false;
    memcpy(unshared, given, earlier * sizeof *given);
    const char *name = table->text;
    for (uint32_t column = 0; column < table->columns; column++, name = cell_next(name)) {
        source->field[column] = NO_COLUMN;
        if (is_repeated(source->scene, column, name)) continue;
        uint32_t field = 0;
        while (field < earlier && (!unshared[field] || strcmp(unshared[field], name) != 0)) field++;
        if (field == earlier) field = add_field(placements, free_name(placements, column, name));
        if (placements->pool.failed) return false;
        given[field] = name;
        unshared[field] = NULL;
        source->field[column] = field;
    }
    return true;
}

static bool add_fields(placements_t *placements) {
    static const char *const own[] = {"id",     "placed",   "x0",     "y0",         "x1",
                                      "y1",     "position", "reason", "blocked_by", "page_x",
                                      "page_y", "point_x",  "point_y"};
    const scene_t *scene = placements->scene;
    size_t most = OWN_FIELDS + EXTRA_FIELDS + scene->attributes.table.columns;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++)
        most += scene->stack.layers[i].scene.attributes.table.columns;
    placements->source_count = scene->stack.layers ? scene->stack.layer_count : 1;
    placements->sources = POOL_ARRAY(&placements->pool, placement_source_t, placements->source_count);
    placements->names = POOL_ARRAY(&placements->pool, const char *, most);
    placements->cells = POOL_ARRAY(&placements->pool, const char *, most);
    const char **given = POOL_ARRAY(&placements->pool, const char *, most);
    const char **unshared = POOL_ARRAY(&placements->pool, const char *, most);
    if (placements->pool.failed) return false;
    /* A GIS layer's coordinates are in no column, so they get two. */
    placements->own_fields = !scene->sites              ? FIELD_PAGE_X
                             : scene->coordinates.apart ? OWN_FIELDS
                                                        : FIELD_POINT_X;
    while (placements->fields < placements->own_fields) add_field(placements, own[placements->fields]);
    for (uint32_t i = 0; i < placements->source_count; i++) {
        if (scene->stack.layers && !scene->stack.layers[i].labelled) continue;
        placements->sources[i].scene = scene->stack.layers ? &scene->stack.layers[i].scene : scene;
        if (!add_source(placements, placements->sources + i, given, unshared)) return false;
    }
    placements->first_extra = placements->fields;
    for (extra_t extra = 0; extra < EXTRA_FIELDS; extra++)
        placements->extra[extra] =
            has_extra(placements, extra) ? add_field(placements, extra_names[extra]) : NO_COLUMN;
    return true;
}

bool placements_open(placements_t *placements, const labelled_t *labelled, int threads) {
    *placements = (placements_t){.scene = labelled->scene, .placed = labelled->placed, .threads = threads};
    return add_fields(placements) && explainer_open(&placements->explainer, labelled, threads);
}

bool placements_borrow(placements_t *own, const placements_t *placements) {
    *own = *placements;
    own->pool = (pool_t){0};
    explainer_borrow(&own->explainer, &placements->explainer);
    own->cells = POOL_ARRAY(&own->pool, const char *, own->fields);
    return own->cells != NULL;
}

void placements_close(placements_t *placements) {
    explainer_close(&placements->explainer);
    pool_release(&placements->pool);
}

static void set_number(placements_t *placements, uint32_t field, double value) {
    if (field >= placements->own_fields) return;
    if (!isnan(value)) real_format(value, placements->numbers[field]);
    placements->cells[field] = isnan(value) ? "" : placements->numbers[field];
}

static void load_input_cells(placements_t *placements, point_t point, position_t position) {
    const placement_source_t *source = placements_source(placements, point);
    const scene_t *scene = scene_source(placements->scene, &point);
    const char *cell = scene->attributes.table.columns
                           ? table_cell(&scene->attributes.table, scene_row(scene, point, position), 0)
                           : NULL;
    for (uint32_t field = placements->own_fields; field < placements->first_extra; field++)
        placements->cells[field] = "";
    for (uint32_t column = 0; cell && column < scene->attributes.table.columns;
         column++, cell = cell_next(cell))
        if (source->field[column] != NO_COLUMN) placements->cells[source->field[column]] = cell;
}

static void set_extra(placements_t *placements, extra_t extra, const char *text) {
    if (placements->extra[extra] != NO_COLUMN) placements->cells[placements->extra[extra]] = text;
}

static void set_extra_number(placements_t *placements, extra_t extra, double value) {
    if (placements->extra[extra] == NO_COLUMN) return;
    if (!isnan(value)) real_format(value, placements->extra_numbers[extra]);
    set_extra(placements, extra, isnan(value) ? "" : placements->extra_numbers[extra]);
}

/* x and y of each corner, with blanks between them. */
static const char *spell_outline(placements_t *placements, const ribbon_t *ribbon) {
    vertex_t corners[RIBBON_CORNERS];
    uint32_t count = ribbon_outline(ribbon, corners);
    char *end = placements->outline;
    for (uint32_t i = 0; i < count; i++) {
        if (i) *end++ = ' ';
        end += real_format(corners[i].x, end);
        *end++ = ' ';
        end += real_format(corners[i].y, end);
    }
    return placements->outline;
}

static void load_extra_cells(placements_t *placements, point_t point, const label_shape_t *shape) {
    const scene_t *scene = placements->scene;
    if (placements->first_extra == placements->fields) return;
    placed_traits_t traits = labelled_traits(&placements->explainer.labelled, point);
    vertex_t end = shape->has_leader ? placements->placed->leader_end[point] : (vertex_t){NAN, NAN};
    double angle = shape->ribbon ? round(100 * ribbon_angle(shape->ribbon)) / 100 + 0.0 : 0;
    set_extra_number(placements, EXTRA_LEADER_X, end.x);
    set_extra_number(placements, EXTRA_LEADER_Y, end.y);
    set_extra(placements, EXTRA_LAYER, scene_layer_name(scene, point));
    set_extra_number(placements, EXTRA_ANGLE, traits.shown ? angle : NAN);
    set_extra(placements, EXTRA_STACKED_TEXT,
              shape->stacked && scene_stacks(scene, point) ? scene->texts.stacked[point].text : "");
    set_extra_number(placements, EXTRA_MINZOOM, traits.shown ? traits.level : (double)NAN);
    set_extra(placements, EXTRA_ANCHOR, anchor_name(scene_standard_position(scene, point, shape->position)));
    set_extra(placements, EXTRA_OUTLINE, shape->ribbon ? spell_outline(placements, shape->ribbon) : "");
}

static void load_own_cells(placements_t *placements, point_t point, const label_shape_t *shape) {
    const scene_t *scene = placements->scene;
    vertex_t dot = scene->sites ? scene_dot(scene, point) : (vertex_t){0, 0};
    vertex_t origin = scene->coordinates.origin ? scene->coordinates.origin[point] : dot;
    placements->cells[FIELD_ID] = scene_id(scene, point, &placements->id);
    placements->cells[FIELD_PLACED] =
        labelled_traits(&placements->explainer.labelled, point).shown ? "1" : "0";
    set_number(placements, FIELD_X0, shape->box.x0);
    set_number(placements, FIELD_Y0, shape->box.y0);
    set_number(placements, FIELD_X1, shape->box.x1);
    set_number(placements, FIELD_Y1, shape->box.y1);
    const char *name = position_name(scene_standard_position(scene, point, shape->position));
    if (name && scene->sites)
        placements->cells[FIELD_POSITION] = name;
    else
        set_number(placements, FIELD_POSITION, shape->position == HIDDEN ? NAN : shape->position + 1.0);
    set_number(placements, FIELD_PAGE_X, dot.x);
    set_number(placements, FIELD_PAGE_Y, dot.y);
    set_number(placements, FIELD_POINT_X, origin.x);
    set_number(placements, FIELD_POINT_Y, origin.y);
}

bool placements_load(placements_t *placements, point_t point) {
    label_shape_t shape = labelled_shape(&placements->explainer.labelled, point);
    explanation_t explanation;
    if (!explain(&placements->explainer, point, &explanation)) return false;
    placements->cells[FIELD_REASON] = explanation.reason;
    placements->cells[FIELD_BLOCKED_BY] = explanation.blocked_by;
    load_own_cells(placements, point, &shape);
    load_extra_cells(placements, point, &shape);
    load_input_cells(placements, point, shape.position);
    return true;
}
