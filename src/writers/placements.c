#include "writers/placements.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "scene/constraints.h"
#include "scene/web_map.h"

enum { MOST_BLOCKERS = 1000 }; /* that are listed for one position */

static const char *const extra_names[EXTRA_FIELDS] = {"leader_x",     "leader_y", "layer", "angle",
                                                      "stacked_text", "minzoom",  "anchor"};

static bool has_extra(const placements_t *placements, extra_t extra) {
    const scene_t *scene = placements->scene;
    if (extra == EXTRA_LAYER) return scene->stack.layers && scene->stack.layers->name;
    if (extra == EXTRA_MINZOOM || extra == EXTRA_ANCHOR) return scene->page.zoom.on;
    if (extra == EXTRA_ANGLE) return scene->stack.layers != NULL;
    if (extra == EXTRA_STACKED_TEXT) return scene->texts.stacked != NULL;
    return placements->candidates->has_leaders;
}

static bool is_taken(const placements_t *placements, const char *name) {
    for (uint32_t f = 0; f < placements->fields; f++)
        if (strcasecmp(placements->names[f], name) == 0) return true;
    for (extra_t extra = 0; extra < EXTRA_FIELDS; extra++)
        if (has_extra(placements, extra) && strcasecmp(extra_names[extra], name) == 0) return true;
    return !*name || strcasecmp(name, "label_fid") == 0 || strcasecmp(name, "label_box") == 0;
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
    *placements = (placements_t){.scene = labelled->scene,
                                 .candidates = labelled->candidates,
                                 .choice = labelled->choice,
                                 .overlapping = labelled->overlapping,
                                 .given_blockers = labelled->blocked_by,
                                 .zoom_index = labelled->zoom_index,
                                 .threads = threads};
    if (!add_fields(placements)) return false;
    return labelled->blocked_by || labelled->zoom_index ||
           label_index_build(&placements->shown, labelled->candidates, labelled->choice, threads);
}

bool placements_borrow(placements_t *own, const placements_t *placements) {
    *own = *placements;
    own->pool = own->shown.pool = own->shown.tree.pool = (pool_t){0};
    own->survey = (survey_t){0};
    own->blockers = NULL;
    own->blocked_by = NULL;
    own->blocker_room = own->text_room = 0;
    own->cells = POOL_ARRAY(&own->pool, const char *, own->fields);
    return own->cells != NULL;
}

void placements_close(placements_t *placements) {
    label_index_free(&placements->shown);
    survey_free(&placements->survey);
    free(placements->blockers);
    free(placements->blocked_by);
    pool_release(&placements->pool);
}

static const char *layer_name_of(const scene_t *scene, point_t point) {
    return scene->stack.feature_parts && scene->stack.feature_parts[point].layer->name
               ? scene->stack.feature_parts[point].layer->name
               : "";
}

static bool add_blocker(placements_t *placements, point_t blocker, uint32_t *count) {
    if (!array_reserve(&placements->blockers, &placements->blocker_room, (size_t)*count + 1, sizeof blocker))
        return false;
    placements->blockers[(*count)++] = blocker;
    return true;
}

static bool find_blockers(placements_t *placements, point_t point, mask_t positions, uint32_t *count) {
    for (; positions; positions &= positions - 1) {
        point_t blocker = 0;
        blockers_t blockers = label_index_blockers(&placements->shown, point, mask_first(positions));
        for (uint32_t most = *count + MOST_BLOCKERS; *count < most && blockers_next(&blockers, &blocker);)
            if (!add_blocker(placements, blocker, count)) return false;
    }
    return true;
}

/* At the last level of a web map. */
static bool find_last_blockers(placements_t *placements, point_t point, uint32_t *count) {
    const zoom_index_t *zoom_index = placements->zoom_index;
    survey_t *survey = &placements->survey;
    if (zoom_index->spot_of[point] == NO_SPOT) return true;
    survey_take(survey, zoom_index, zoom_index->tree.root, zoom_index->spot_of[point], zoom_index->never - 1);
    for (size_t i = 0; i < survey->count; i++)
        if (!add_blocker(placements, zoom_index->spots[survey->rivals[i].nearby.spot].point, count))
            return false;
    return !survey->nearby.failed;
}

/* The ids of the labels that overlap any of these positions, with | between them. In a scene, each has its
 * layer's name and a colon before it. */
static bool list_blockers(placements_t *placements, point_t point, mask_t positions) {
    if (placements->given_blockers) {
        placements->cells[FIELD_BLOCKED_BY] = placements->given_blockers[point];
        return true;
    }
    uint32_t count = 0;
    if (!(placements->zoom_index ? find_last_blockers(placements, point, &count)
                                 : find_blockers(placements, point, positions, &count)))
        return false;
    points_sort(placements->blockers, count);
    size_t length = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i && placements->blockers[i] == placements->blockers[i - 1]) continue;
        id_room_t room;
        const char *id = scene_id(placements->scene, placements->blockers[i], &room);
        const char *layer = layer_name_of(placements->scene, placements->blockers[i]);
        if (!array_reserve(&placements->blocked_by, &placements->text_room,
                           length + strlen(layer) + strlen(id) + 3, 1))
            return false;
        char *end = placements->blocked_by + length;
        if (i) *end++ = '|';
        if (*layer) end = stpcpy(stpcpy(end, layer), ":");
        length = (size_t)(stpcpy(end, id) - placements->blocked_by);
    }
    placements->cells[FIELD_BLOCKED_BY] = count ? placements->blocked_by : "";
    return true;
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

static void load_extra_cells(placements_t *placements, point_t point, const label_shape_t *shape) {
    vertex_t end = {NAN, NAN};
    if (shape->has_leader) end = candidates_leader(placements->candidates, point, shape->box).to;
    double angle = shape->ribbon ? round(100 * ribbon_angle(shape->ribbon)) / 100 + 0.0 : 0;
    set_extra_number(placements, EXTRA_LEADER_X, end.x);
    set_extra_number(placements, EXTRA_LEADER_Y, end.y);
    set_extra(placements, EXTRA_LAYER, layer_name_of(placements->scene, point));
    set_extra_number(placements, EXTRA_ANGLE, placements->choice[point] == HIDDEN ? NAN : angle);
    set_extra(placements, EXTRA_STACKED_TEXT,
              shape->stacked ? placements->scene->texts.stacked[point].text : "");
    if (!placements->zoom_index) return;
    bool shown = shape->position != HIDDEN;
    set_extra_number(placements, EXTRA_MINZOOM,
                     shown ? zoom_index_level_of(placements->zoom_index, point) : (double)NAN);
    set_extra(placements, EXTRA_ANCHOR, shown ? anchor_name(shape->position) : "");
}

bool placements_load(placements_t *placements, point_t point) {
    static const char *const flaws[] = {"blocked", "no coordinates",       "no text", "outside the extent",
                                        "joined",  "no room in the frame", "obstacle"};
    const scene_t *scene = placements->scene;
    position_t position = placements->choice[point];
    const char **cells = placements->cells;
    label_shape_t shape = {.box = {NAN, NAN, NAN, NAN}, .position = HIDDEN};
    if (position != HIDDEN) shape = candidates_shape(placements->candidates, point, position);
    box_t box = shape.box;
    site_t site = scene->sites ? scene->sites[point] : (site_t){0};
    vertex_t origin =
        scene->coordinates.origin ? scene->coordinates.origin[point] : (vertex_t){site.x, site.y};
    const double numbers[] = {0,
                              position != HIDDEN,
                              box.x0,
                              box.y0,
                              box.x1,
                              box.y1,
                              shape.position == HIDDEN ? NAN : shape.position + 1.0,
                              NAN,
                              NAN,
                              site.x,
                              site.y,
                              origin.x,
                              origin.y};
    for (uint32_t field = FIELD_PLACED; field < OWN_FIELDS; field++)
        set_number(placements, field, numbers[field]);
    cells[FIELD_ID] = scene_id(scene, point, &placements->id);
    if (shape.position < NAMED_POSITIONS && scene->sites)
        cells[FIELD_POSITION] = position_name(shape.position);
    load_extra_cells(placements, point, &shape);
    load_input_cells(placements, point, position);
    if (position == HIDDEN) {
        flaw_t flaw = candidates_flaw(placements->candidates, scene, point);
        cells[FIELD_REASON] = flaw == FLAW_NO_ROOM ? scene_kind_traits(scene, point)->no_room : flaws[flaw];
        return list_blockers(placements, point, placements->candidates->usable[point]);
    }
    if (!placements->overlapping) return true;
    if (!list_blockers(placements, point, mask_of(position))) return false;
    if (*cells[FIELD_BLOCKED_BY]) cells[FIELD_REASON] = "overlapped";
    return true;
}
