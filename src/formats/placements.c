#include "formats/placements.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "io/csv.h"
#include "scene/constraints.h"

enum { MOST_BLOCKERS = 1000 }; /* that are listed for one position */

static bool is_taken(const placements_t *placements, const char *name) {
    for (uint32_t f = 0; f < placements->fields; f++)
        if (strcasecmp(placements->names[f], name) == 0) return true;
    bool leads = placements->candidates->has_leaders &&
                 (strcasecmp(name, "leader_x") == 0 || strcasecmp(name, "leader_y") == 0);
    if (leads || (placements->scene->stacked && strcasecmp(name, "stacked_text") == 0)) return true;
    return !*name || strcasecmp(name, "label_fid") == 0 || strcasecmp(name, "label_box") == 0;
}

/* A name that placard or an earlier column has gets "input_" before it, and then a number. */
static bool add_input_field(placements_t *placements, uint32_t column, const char *name) {
    if (is_taken(placements, name)) {
        size_t size = strlen(name) + 24;
        char *renamed = POOL_ARRAY(&placements->pool, char, size);
        if (!renamed) return false;
        snprintf(renamed, size, "input_%s", name);
        for (uint32_t n = column + 1; !*name || is_taken(placements, renamed); n++) {
            snprintf(renamed, size, "input_%s%u", name, n);
            if (!is_taken(placements, renamed)) break;
        }
        name = renamed;
    }
    placements->column[placements->fields] = column;
    placements->names[placements->fields++] = name;
    return true;
}

/* The id and a candidate's box are placard's own fields already. */
static bool is_repeated(const scene_t *scene, uint32_t column, const char *name) {
    if (column == scene->id_column) return strcasecmp(name, "id") == 0;
    return scene->row_of && strlen(name) == 2 && strchr("xyXY", name[0]) && strchr("01", name[1]);
}

static void add_own_field(placements_t *placements, const char *name) {
    placements->names[placements->fields] = name;
    placements->column[placements->fields++] = NO_COLUMN;
}

bool placements_open(placements_t *placements, const labelled_t *labelled, int threads) {
    static const char *const own[] = {"id",     "placed",   "x0",     "y0",         "x1",
                                      "y1",     "position", "reason", "blocked_by", "page_x",
                                      "page_y", "point_x",  "point_y"};
    const scene_t *scene = labelled->scene;
    *placements = (placements_t){.scene = scene,
                                 .candidates = labelled->candidates,
                                 .choice = labelled->choice,
                                 .overlapping = labelled->overlapping,
                                 .given_blockers = labelled->blocked_by};
    size_t most = OWN_FIELDS + EXTRA_FIELDS + scene->table.columns;
    placements->names = POOL_ARRAY(&placements->pool, const char *, most);
    placements->cells = POOL_ARRAY(&placements->pool, const char *, most);
    placements->column = POOL_ARRAY(&placements->pool, uint32_t, most);
    if (placements->pool.failed) return false;
    if (!labelled->blocked_by &&
        !label_index_build(&placements->shown, labelled->candidates, labelled->choice, threads))
        return false;
    /* A GIS layer's coordinates are in no column, so they get two. */
    placements->own_fields = !scene->sites              ? FIELD_PAGE_X
                             : scene->coordinates_apart ? OWN_FIELDS
                                                        : FIELD_POINT_X;
    for (; placements->fields < placements->own_fields; placements->fields++) {
        placements->names[placements->fields] = own[placements->fields];
        placements->column[placements->fields] = NO_COLUMN;
    }
    const char *name = scene->table.text;
    for (uint32_t column = 0; column < scene->table.columns; column++, name = cell_next(name))
        if (!is_repeated(scene, column, name) && !add_input_field(placements, column, name)) return false;
    placements->first_extra = placements->fields;
    if (labelled->candidates->has_leaders) add_own_field(placements, "leader_x");
    if (labelled->candidates->has_leaders) add_own_field(placements, "leader_y");
    if (scene->stacked) add_own_field(placements, "stacked_text");
    return true;
}

void placements_close(placements_t *placements) {
    label_index_free(&placements->shown);
    free(placements->blockers);
    free(placements->blocked_by);
    pool_release(&placements->pool);
}

/* The ids of the labels that overlap any of these positions, with | between them. */
static bool list_blockers(placements_t *placements, point_t point, mask_t positions) {
    if (placements->given_blockers) {
        placements->cells[FIELD_BLOCKED_BY] = placements->given_blockers[point];
        return true;
    }
    uint32_t count = 0;
    for (; positions; positions &= positions - 1) {
        point_t blocker = 0;
        blockers_t blockers = label_index_blockers(&placements->shown, point, mask_first(positions));
        for (uint32_t most = count + MOST_BLOCKERS; count < most && blockers_next(&blockers, &blocker);
             count++) {
            if (!array_reserve(&placements->blockers, &placements->blocker_room, (size_t)count + 1,
                               sizeof blocker))
                return false;
            placements->blockers[count] = blocker;
        }
    }
    points_sort(placements->blockers, count);
    size_t length = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i && placements->blockers[i] == placements->blockers[i - 1]) continue;
        id_room_t room;
        const char *id = scene_id(placements->scene, placements->blockers[i], &room);
        if (!array_reserve(&placements->blocked_by, &placements->text_room, length + strlen(id) + 2, 1))
            return false;
        if (i) placements->blocked_by[length++] = '|';
        length = (size_t)(stpcpy(placements->blocked_by + length, id) - placements->blocked_by);
    }
    placements->cells[FIELD_BLOCKED_BY] = count ? placements->blocked_by : "";
    return true;
}

static void set_number(placements_t *placements, uint32_t field, double value) {
    if (field >= placements->own_fields) return;
    if (!isnan(value)) real_format(value, placements->numbers[field]);
    placements->cells[field] = isnan(value) ? "" : placements->numbers[field];
}

static void load_input_cells(placements_t *placements, uint32_t row) {
    const table_t *table = &placements->scene->table;
    const char *cell = table->columns ? table_cell(table, row, 0) : NULL;
    for (uint32_t field = placements->own_fields, column = 0; cell && field < placements->first_extra;
         column++, cell = cell_next(cell))
        if (placements->column[field] == column) placements->cells[field++] = cell;
}

static void load_extra_cells(placements_t *placements, point_t point, const figure_t *figure) {
    const char **cell = placements->cells + placements->first_extra;
    for (int axis = 0; placements->candidates->has_leaders && axis < 2; axis++) {
        vertex_t end = candidates_leader(placements->candidates, point, figure->box).to;
        if (figure->has_leader) real_format(axis ? end.y : end.x, placements->leader[axis]);
        *cell++ = figure->has_leader ? placements->leader[axis] : "";
    }
    if (placements->scene->stacked) *cell = figure->stacked ? placements->scene->stacked[point].text : "";
}

bool placements_load(placements_t *placements, point_t point) {
    static const char *const flaws[] = {
        "blocked", "no coordinates", "no text", "outside the extent", "no room in the frame", "obstacle"};
    const scene_t *scene = placements->scene;
    position_t position = placements->choice[point];
    const char **cells = placements->cells;
    figure_t figure = {.box = {NAN, NAN, NAN, NAN}, .position = HIDDEN};
    if (position != HIDDEN) figure = candidates_figure(placements->candidates, point, position);
    box_t box = figure.box;
    site_t site = scene->sites ? scene->sites[point] : (site_t){0};
    vertex_t origin = scene->origin ? scene->origin[point] : (vertex_t){site.x, site.y};
    const double numbers[] = {0,
                              position != HIDDEN,
                              box.x0,
                              box.y0,
                              box.x1,
                              box.y1,
                              figure.position == HIDDEN ? NAN : figure.position + 1.0,
                              NAN,
                              NAN,
                              site.x,
                              site.y,
                              origin.x,
                              origin.y};
    for (uint32_t field = FIELD_PLACED; field < OWN_FIELDS; field++)
        set_number(placements, field, numbers[field]);
    cells[FIELD_ID] = scene_id(scene, point, &placements->id);
    if (figure.position < NAMED_POSITIONS && scene->sites)
        cells[FIELD_POSITION] = position_name(figure.position);
    load_extra_cells(placements, point, &figure);
    load_input_cells(placements, scene_row(scene, point, position));
    if (position == HIDDEN) {
        cells[FIELD_REASON] = flaws[candidates_flaw(placements->candidates, scene, point)];
        return list_blockers(placements, point, placements->candidates->usable[point]);
    }
    if (!placements->overlapping) return true;
    if (!list_blockers(placements, point, mask_of(position))) return false;
    if (*cells[FIELD_BLOCKED_BY]) cells[FIELD_REASON] = "overlapped";
    return true;
}

static void write_row(sink_t *sink, const char *const *cells, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        csv_write_cell(sink, cells[i]);
        sink_char(sink, i + 1 < count ? ',' : '\n');
    }
}

bool placements_write_csv(placements_t *placements, bool header, sink_t *sink) {
    if (header) write_row(sink, placements->names, placements->fields);
    for (point_t p = 0; p < placements->scene->points; p++) {
        if (!placements_load(placements, scene_point_at(placements->scene, p))) return false;
        write_row(sink, placements->cells, placements->fields);
    }
    return true;
}

void sites_write_csv(const scene_t *scene, sink_t *sink) {
    sink_text(sink, "id,x,y,width,height\n");
    for (point_t p = 0; p < scene->points; p++) {
        site_t site = scene->sites[p];
        const double numbers[] = {p + 1.0, site.x, site.y, site.width, site.height};
        for (int i = 0; i < 5; i++) {
            sink_real(sink, numbers[i]);
            sink_char(sink, i < 4 ? ',' : '\n');
        }
    }
}
