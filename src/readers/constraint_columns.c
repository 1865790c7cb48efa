#include "readers/constraint_columns.h"

#include <strings.h>

#include "io/table_number.h"
#include "readers/cell_numbers.h"
#include "readers/point_pass.h"
#include "scene/constraints.h"

/* A spreadsheet writes truth values in its own language. */
#define YES_WORDS "1|1.0|true|yes|y|t|x|wahr|vrai|vero|verdadero"
#define NO_WORDS "|0|0.0|false|no|n|f|na|falsch|faux|falso"

/* From each point's first row. Blank cells give `least`, and none may be below that. */
static bool read_numbers(const loader_t *loader, const char *option, uint32_t column, double least,
                         double *values) {
    attribute_reader_t attribute = {.loader = loader,
                                    .numbers = number_column(&loader->scene->attributes.table, column),
                                    .least = least,
                                    .most = INFINITY,
                                    .refusal = "but a weight is not negative",
                                    .if_blank = least};
    attribute.doubles = values;
    if (!read_attributes(&attribute)) return false;
    tell_of_thousands(loader, &attribute.numbers);
    uint64_t blanks = lockstep_total(loader->options->lockstep, attribute.blanks);
    if (!blanks) return true;
    size_t line = lockstep_first_line(loader->options->lockstep, attribute.first_blank_line);
    notify(loader->context, "%s:%zu: the column of %s is blank here, and in %llu more rows; these come last",
           loader->scene->path, line, option, (unsigned long long)blanks - 1);
    return true;
}

static bool spread_weights(scene_t *scene) {
    double *box_weight = POOL_ROOM(&scene->pool, double, scene->first_box[scene->points]);
    for (point_t p = 0; box_weight && p < scene->points; p++)
        for (candidate_t c = scene->first_box[p]; c < scene->first_box[p + 1]; c++)
            box_weight[c] = scene->constraints.weight[p];
    scene->constraints.box_weight = box_weight;
    return box_weight != NULL;
}

/* A box whose cell is blank has the weight of its point's first. */
static bool read_box_weights(const loader_t *loader, uint32_t column) {
    scene_t *scene = loader->scene;
    constraints_t *constraints = &scene->constraints;
    fault_t *fault = loader->context->fault;
    number_column_t numbers = number_column(&scene->attributes.table, column);
    for (point_t p = 0; p < scene->points; p++) {
        const char *first = table_cell(&scene->attributes.table, scene_row(scene, p, HIDDEN), column);
        for (position_t i = 1; i < scene_positions(scene, p); i++) {
            uint32_t row = scene_row(scene, p, i);
            double weight = 0;
            if (strcmp(first, table_cell(&scene->attributes.table, row, column)) == 0) continue;
            if (!number_column_read(&numbers, row, &weight, fault)) return false;
            if (weight < 0)
                return table_refuse(&scene->attributes.table, row, column, "but a weight is not negative",
                                    fault);
            if (isnan(weight) || weight == constraints->weight[p]) continue;
            if (!constraints->box_weight && !spread_weights(scene)) return false;
            constraints->box_weight[scene->first_box[p] + i] = weight;
        }
    }
    return true;
}

static bool read_weights(const loader_t *loader, uint32_t column) {
    scene_t *scene = loader->scene;
    scene->constraints.weight = POOL_ROOM(&scene->pool, double, scene->points);
    if (!scene->constraints.weight) return false;
    if (!read_numbers(loader, "--weight", column, 0, scene->constraints.weight)) return false;
    return !scene->boxes || read_box_weights(loader, column);
}

/* -mag is the column mag, lowest first, unless a column has that very name. */
static bool is_reversed(const table_t *table, const char *name) {
    return *name == '-' && table_find_exactly(table, name) == NO_COLUMN;
}

static bool read_priorities(const loader_t *loader, uint32_t column) {
    double *priorities = POOL_ROOM(&loader->scene->pool, double, loader->scene->points);
    if (!priorities) return false;
    bool ok = read_numbers(loader, "--priority", column, -INFINITY, priorities);
    bool reversed = is_reversed(&loader->scene->attributes.table, loader->options->priority);
    for (point_t p = 0; ok && reversed && p < loader->scene->points; p++)
        if (isfinite(priorities[p])) priorities[p] = -priorities[p];
    loader->scene->constraints.priority = priorities;
    return ok;
}

static bool is_one_of(const char *cell, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] == '|')) {
        length = strcspn(words, "|");
        if (length == strlen(cell) && strncasecmp(cell, words, length) == 0) return true;
    }
    return false;
}

typedef struct {
    const loader_t *loader;
    uint32_t column;
} word_reader_t;

static const char *word_of(const word_reader_t *words, point_t p) {
    const scene_t *scene = words->loader->scene;
    return table_cell(&scene->attributes.table, scene_row(scene, p, HIDDEN), words->column);
}

static bool refuse_word(const word_reader_t *words, point_t p, const char *cause) {
    const scene_t *scene = words->loader->scene;
    return table_refuse(&scene->attributes.table, scene_row(scene, p, HIDDEN), words->column, cause,
                        words->loader->context->fault);
}

static bool read_requirement(void *reader, point_t p) {
    const scene_t *scene = ((const word_reader_t *)reader)->loader->scene;
    const char *cell = word_of(reader, p);
    bool is_no = is_one_of(cell, NO_WORDS);
    scene->constraints.required[p] = !is_no && is_one_of(cell, YES_WORDS);
    return is_no || scene->constraints.required[p] || scene->flaw[p] == FLAW_NO_COORDINATES;
}

static bool refuse_requirement(void *reader, point_t p) {
    return refuse_word(reader, p, "but --require takes 1, true, yes or x, and 0, false, no or nothing");
}

static bool read_required(const loader_t *loader, uint32_t column) {
    scene_t *scene = loader->scene;
    scene->constraints.required = POOL_ROOM(&scene->pool, bool, scene->points);
    return scene->constraints.required &&
           read_each_point(loader, read_requirement, refuse_requirement, &(word_reader_t){loader, column});
}

/* A site's positions have names as well as numbers. */
static position_t parse_pin(const scene_t *scene, point_t point, const char *cell) {
    position_t named = scene->sites ? position_named(cell) : HIDDEN;
    if (named == HIDDEN) return position_numbered(cell, scene_positions(scene, point));
    position_t pin = positions_find(&scene->layout.positions, named);
    return pin < scene_positions(scene, point) ? pin : HIDDEN;
}

static bool read_pin(void *reader, point_t p) {
    const scene_t *scene = ((const word_reader_t *)reader)->loader->scene;
    const char *cell = word_of(reader, p);
    scene->constraints.pin[p] = *cell ? parse_pin(scene, p, cell) : HIDDEN;
    if (scene->constraints.pin[p] != HIDDEN || scene->flaw[p] == FLAW_NO_COORDINATES) return true;
    return strcasecmp(cell, "N") != 0 && is_one_of(cell, NO_WORDS);
}

static bool refuse_pin(void *reader, point_t p) {
    const scene_t *scene = ((const word_reader_t *)reader)->loader->scene;
    return refuse_word(
        reader, p,
        scene->layout.positions.is_list
            ? "which is neither a name in --positions nor its number there, from 1"
            : "which is not one of this point's positions: NE, NW, SE, SW, E, W, N, S, or a number from 1");
}

static bool read_pins(const loader_t *loader, uint32_t column) {
    scene_t *scene = loader->scene;
    scene->constraints.pin = POOL_ROOM(&scene->pool, position_t, scene->points);
    return scene->constraints.pin &&
           read_each_point(loader, read_pin, refuse_pin, &(word_reader_t){loader, column});
}

bool load_constraints(loader_t *loader) {
    const scene_options_t *options = loader->options;
    const char *priority = options->priority;
    if (priority && is_reversed(&loader->scene->attributes.table, priority)) priority++;
    const struct {
        const char *option, *name;
        bool (*read)(const loader_t *loader, uint32_t column);
    } columns[] = {{"--weight", options->weight, read_weights},
                   {"--priority", priority, read_priorities},
                   {"--require", options->require, read_required},
                   {"--pin", options->pin, read_pins}};
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        uint32_t column = NO_COLUMN;
        if (!columns[i].name) continue;
        if (!table_require(&loader->scene->attributes.table, columns[i].option, columns[i].name, &column,
                           loader->context->fault))
            return false;
        if (!columns[i].read(loader, column)) return false;
    }
    return true;
}
