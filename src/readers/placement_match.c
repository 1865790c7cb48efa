#include "readers/placement_match.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/real.h"
#include "base/rng.h"
#include "io/csv.h"

/* For the points of one table: a scene without layers, or a layer. */
typedef struct {
    placement_rows_t *rows;
    const scene_t *scene, *source;
    const char *layer; /* NULL if all rows are theirs */
    point_t first, end;
    bool by_place;
    /* The rows that match no point exactly get a second try, which overlooks what a spreadsheet or a data
     * frame does to an id or a text. */
    bool is_loose;
    bool *is_taken; /* per point */
    uint32_t text;  /* the placements' column */
    number_column_t place[2];
    row_index_t index; /* has 1 + the first point of a key that no row has yet, or USED_UP */
    point_t *next;     /* per point: the next one with its key, or NO_POINT */
} matcher_t;

#define USED_UP UINT32_MAX

/* Gives 501, 00501 and 501.0 one key. Fails for a number that has too many digits to be exact. */
static bool number_key(const char *id, uint64_t *key) {
    double number = 0;
    char text[REAL_TEXT];
    if (!real_parse(id, strlen(id), &number) || !(fabs(number) < 0x1p53)) return false;
    real_format(number, text);
    *key = text_hash(text, 0);
    return true;
}

static bool is_ascii(const char *text) {
    for (; *text; text++)
        if ((unsigned char)*text > 127) return false;
    return true;
}

/* Release 1.0 gave a sheet's values, and not what its cells show. So the zeros and hyphens that a format adds
 * to an id do not count. */
static uint64_t id_key(const matcher_t *matcher, const char *id) {
    const attributes_t *attributes = &matcher->source->attributes;
    const table_t *table = &attributes->table;
    uint64_t key = 0;
    if (matcher->is_loose && number_key(id, &key)) return key;
    bool has_numbers = table->is_sheet && table->rows && table_cell_number(table, 0, attributes->id_column);
    if (!has_numbers || *id == '-' || id[strspn(id, "0123456789-")]) return text_hash(csv_unguarded(id), 0);
    for (id += strspn(id, "0-"); *id; id++)
        if (*id != '-') key = text_hash((char[]){*id, '\0'}, key);
    return key;
}

/* A point from a sheet is known by its place alone, since release 1.0 may have given it another text. So, on
 * the second try, is one whose text is not ASCII: its accents may have been decomposed, or read in a code
 * page. */
static uint64_t place_key(const matcher_t *matcher, const char *text, double x, double y) {
    bool may_differ = matcher->source->attributes.table.is_sheet || (matcher->is_loose && !is_ascii(text));
    if (may_differ && !isnan(x + y)) text = "";
    float rounded[] = {(float)x, (float)y}; /* a spreadsheet may have cut the last digits */
    uint64_t bits = 0;
    memcpy(&bits, rounded, sizeof bits);
    return text_hash(csv_unguarded(text), isnan(x + y) ? 0 : rng_mix(bits));
}

/* Release 1.0 numbered a layer from 1 if its own ids counted from 0. */
static bool was_renumbered(const scene_t *scene, const placement_rows_t *rows) {
    for (uint32_t row = 0; row < rows->table.rows; row++)
        if (strtoull(table_cell(&rows->table, row, rows->id), NULL, 10) != row + 1ULL) return false;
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

static void choose_keys(matcher_t *matcher) {
    const scene_t *source = matcher->source;
    const attributes_t *attributes = &source->attributes;
    const table_t *table = &matcher->rows->table;
    bool apart = attributes->x_column == NO_COLUMN || matcher->scene->coordinates.apart;
    matcher->place[0] = apart ? matcher->rows->point[0]
                              : number_column(table, find_copy(table, source, attributes->x_column));
    matcher->place[1] = apart ? matcher->rows->point[1]
                              : number_column(table, find_copy(table, source, attributes->y_column));
    bool has_text = attributes->text_column != NO_COLUMN;
    matcher->text = has_text ? find_copy(table, source, attributes->text_column) : NO_COLUMN;
    bool has_ids = attributes->id_column != NO_COLUMN ||
                   (attributes->feature_id && !was_renumbered(source, matcher->rows));
    bool has_places = matcher->place[0].column != NO_COLUMN && matcher->place[1].column != NO_COLUMN;
    matcher->by_place = source->sites && !has_ids && has_places && has_text == (matcher->text != NO_COLUMN);
}

/* The middle of an area or a line depends on the view, so such a feature is known by its text alone. */
static bool is_known_by_text(const scene_t *scene, point_t point) {
    const feature_part_t *parts = scene->stack.feature_parts;
    return parts && parts[point].shapes.first < parts[point].shapes.end;
}

static uint64_t key_of_point(const matcher_t *matcher, point_t point) {
    const scene_t *scene = matcher->scene;
    id_room_t room;
    if (!matcher->by_place) return id_key(matcher, scene_id(scene, point, &room));
    vertex_t place = scene->coordinates.origin ? scene->coordinates.origin[point] : scene_dot(scene, point);
    if (is_known_by_text(scene, point)) place.x = NAN;
    return place_key(matcher, scene_text(scene, point), place.x, place.y);
}

static bool are_one_feature(const scene_t *scene, point_t a, point_t b) {
    return scene->stack.feature_parts &&
           scene->stack.feature_parts[a].feature == scene->stack.feature_parts[b].feature;
}

/* Backwards through the input, so that each key's points are listed in its order. */
static bool index_points(matcher_t *matcher, bool unique, fault_t *fault) {
    const scene_t *scene = matcher->scene;
    point_t repeated = NO_POINT;
    for (uint32_t number = matcher->end; number > matcher->first; number--) {
        point_t p = scene_point_at(scene, number - 1);
        if (matcher->is_taken[p]) continue;
        uint32_t *slot = row_index_slot(&matcher->index, key_of_point(matcher, p));
        matcher->next[p] = *slot ? *slot - 1 : NO_POINT;
        if (*slot && !are_one_feature(scene, p, matcher->next[p])) repeated = p;
        *slot = p + 1;
    }
    return !unique || matcher->by_place || repeated == NO_POINT ||
           FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: line %zu has this id too, and --start matches by id; name another column with --id",
                matcher->source->path, scene_line(scene, matcher->next[repeated]),
                scene_line(scene, repeated));
}

static point_t take_point(matcher_t *matcher, uint64_t key) {
    uint32_t *slot = row_index_slot(&matcher->index, key);
    if (!*slot || *slot == USED_UP) return NO_POINT;
    point_t point = *slot - 1;
    *slot = matcher->next[point] == NO_POINT ? USED_UP : matcher->next[point] + 1;
    matcher->is_taken[point] = true;
    return point;
}

static point_t match_row(matcher_t *matcher, uint32_t row) {
    const table_t *table = &matcher->rows->table;
    if (!matcher->by_place)
        return take_point(matcher, id_key(matcher, table_cell(table, row, matcher->rows->id)));
    const char *text = table_cell(table, row, matcher->text);
    vertex_t place = placement_rows_vertex(matcher->place, row);
    point_t point = take_point(matcher, place_key(matcher, text, place.x, place.y));
    bool may_be_shape = point == NO_POINT && matcher->scene->stack.layers;
    return may_be_shape ? take_point(matcher, place_key(matcher, text, NAN, NAN)) : point;
}

static bool is_unmatched(const matcher_t *matcher, uint32_t row, const point_t *point_of) {
    if (point_of[row] != NO_POINT) return false;
    return !matcher->layer || strcmp(placement_rows_layer(matcher->rows, row), matcher->layer) == 0;
}

/* `left` gets the number of rows that find no point. */
static bool match_rows(matcher_t *matcher, bool unique, point_t *point_of, uint32_t *left, fault_t *fault) {
    bool ok = row_index_open(&matcher->index, matcher->end - matcher->first) &&
              index_points(matcher, unique, fault);
    *left = 0;
    for (uint32_t row = 0; ok && row < matcher->rows->table.rows; row++) {
        if (!is_unmatched(matcher, row, point_of)) continue;
        point_of[row] = match_row(matcher, row);
        *left += point_of[row] == NO_POINT;
    }
    pool_release(&matcher->index.pool);
    return ok;
}

static bool match_source(matcher_t *matcher, bool unique, point_t *point_of, fault_t *fault) {
    uint32_t left = 0;
    choose_keys(matcher);
    matcher->is_loose = false;
    if (!match_rows(matcher, unique, point_of, &left, fault)) return false;
    matcher->is_loose = true;
    return !left || match_rows(matcher, false, point_of, &left, fault);
}

bool placement_rows_match(placement_rows_t *rows, const scene_t *scene, bool unique, point_t *point_of,
                          fault_t *fault) {
    const feature_part_t *parts = scene->stack.feature_parts;
    pool_t scratch = {0};
    matcher_t matcher = {.rows = rows,
                         .scene = scene,
                         .is_taken = POOL_ARRAY(&scratch, bool, scene->points),
                         .next = POOL_ROOM(&scratch, point_t, scene->points)};
    bool ok = !scratch.failed;
    for (uint32_t row = 0; row < rows->table.rows; row++) point_of[row] = NO_POINT;
    while (ok && rows->table.rows && matcher.end < scene->points) {
        matcher.first = matcher.end;
        const layer_t *layer = parts ? parts[matcher.first].layer : NULL;
        while (matcher.end < scene->points && (!parts || parts[matcher.end].layer == layer)) matcher.end++;
        matcher.source = layer ? &layer->scene : scene;
        matcher.layer = layer && rows->layer != NO_COLUMN ? layer->name : NULL;
        ok = match_source(&matcher, unique, point_of, fault);
    }
    pool_release(&scratch);
    return ok;
}
