#include "readers/placement_keys.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/real.h"
#include "base/rng.h"
#include "io/csv.h"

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
static uint64_t id_key(const placement_keys_t *keys, const char *id) {
    const attributes_t *attributes = &keys->source->attributes;
    const table_t *table = &attributes->table;
    uint64_t key = 0;
    if (keys->is_loose && number_key(id, &key)) return key;
    bool has_numbers = table->is_sheet && table->rows && table_cell_number(table, 0, attributes->id_column);
    if (!has_numbers || *id == '-' || id[strspn(id, "0123456789-")]) return text_hash(csv_unguarded(id), 0);
    for (id += strspn(id, "0-"); *id; id++)
        if (*id != '-') key = text_hash((char[]){*id, '\0'}, key);
    return key;
}

/* A point from a sheet is known by its place alone, since release 1.0 may have given it another text. So, on
 * the second try, is one whose text is not ASCII: its accents may have been decomposed, or read in a code
 * page. */
static uint64_t place_key(const placement_keys_t *keys, const char *text, double x, double y) {
    bool may_differ = keys->source->attributes.table.is_sheet || (keys->is_loose && !is_ascii(text));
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

void placement_keys_choose(placement_keys_t *keys) {
    const scene_t *source = keys->source;
    const attributes_t *attributes = &source->attributes;
    const table_t *table = &keys->rows->table;
    bool apart = attributes->x_column == NO_COLUMN || keys->scene->coordinates.apart;
    keys->place[0] =
        apart ? keys->rows->point[0] : number_column(table, find_copy(table, source, attributes->x_column));
    keys->place[1] =
        apart ? keys->rows->point[1] : number_column(table, find_copy(table, source, attributes->y_column));
    bool has_text = attributes->text_column != NO_COLUMN;
    keys->text = has_text ? find_copy(table, source, attributes->text_column) : NO_COLUMN;
    bool has_ids =
        attributes->id_column != NO_COLUMN || (attributes->feature_id && !was_renumbered(source, keys->rows));
    bool has_places = keys->place[0].column != NO_COLUMN && keys->place[1].column != NO_COLUMN;
    keys->by_place = source->sites && !has_ids && has_places && has_text == (keys->text != NO_COLUMN);
}

/* The middle of an area or a line depends on the view, so such a feature is known by its text alone. */
static bool is_known_by_text(const scene_t *scene, point_t point) {
    const feature_part_t *parts = scene->stack.feature_parts;
    return parts && parts[point].shapes.first < parts[point].shapes.end;
}

uint64_t placement_key_of_point(const placement_keys_t *keys, point_t point) {
    const scene_t *scene = keys->scene;
    id_room_t room;
    if (!keys->by_place) return id_key(keys, scene_id(scene, point, &room));
    vertex_t place = scene->coordinates.origin ? scene->coordinates.origin[point] : scene_dot(scene, point);
    if (is_known_by_text(scene, point)) place.x = NAN;
    return place_key(keys, scene_text(scene, point), place.x, place.y);
}

uint64_t placement_key_of_row(placement_keys_t *keys, uint32_t row) {
    const table_t *table = &keys->rows->table;
    if (!keys->by_place) return id_key(keys, table_cell(table, row, keys->rows->id));
    vertex_t place = placement_rows_vertex(keys->place, row);
    return place_key(keys, table_cell(table, row, keys->text), place.x, place.y);
}

uint64_t placement_key_of_text(const placement_keys_t *keys, uint32_t row) {
    return place_key(keys, table_cell(&keys->rows->table, row, keys->text), NAN, NAN);
}

bool placement_keys_refuse_twins(const placement_keys_t *keys, size_t first_line, size_t second_line,
                                 fault_t *fault) {
    return FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: line %zu has this id too, and --start matches by id; name another column with --id",
                keys->source->path, second_line, first_line);
}
