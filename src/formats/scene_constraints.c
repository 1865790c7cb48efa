/* What users ask for each label: a weight, a priority, a pin, or that it be shown. */
#include <stdlib.h>
#include <strings.h>

#include "formats/scene_reader.h"
#include "io/table_number.h"

/* Blank cells give `blank`. */
static bool read_numbers(const scene_reader_t *loader, const char *option, const char *name, double blank,
                         double least, double *values) {
    const scene_t *map = loader->map;
    uint32_t column = NO_COLUMN;
    if (!table_require(&map->table, option, name, &column, loader->fault)) return false;
    number_column_t numbers = number_column(&map->table, column);
    uint32_t blanks = 0, first_blank = 0;
    for (point_t p = 0; p < map->points; p++) {
        uint32_t row = scene_row(map, p, HIDDEN);
        if (!number_column_read(&numbers, row, values + p, loader->fault)) return false;
        if (values[p] < least)
            return table_refuse(&map->table, row, column, "but a weight is not negative", loader->fault);
        if (isnan(values[p]) && !blanks++) first_blank = row;
        values[p] = given_or(values[p], blank);
    }
    if (blanks)
        map_notice(loader->options,
                   "%s:%zu: the column of %s is blank here, and in %u more rows; these come last",
                   loader->path, map->table.row[first_blank].line, option, blanks - 1);
    return true;
}

static int compare_by_value(const void *a, const void *b, void *values) {
    double first = ((double *)values)[*(const point_t *)a], second = ((double *)values)[*(const point_t *)b];
    return (first > second) - (first < second);
}

/* A point's rank is the number of points of lower priority. */
static bool read_priorities(scene_reader_t *loader, double *values, point_t *order) {
    scene_t *map = loader->map;
    if (!read_numbers(loader, "--priority", loader->options->priority, -INFINITY, -INFINITY, values))
        return false;
    for (point_t p = 0; p < map->points; p++) order[p] = p;
    qsort_r(order, map->points, sizeof *order, compare_by_value, values);
    for (uint32_t i = 1; i < map->points; i++)
        map->rank[order[i]] = values[order[i]] > values[order[i - 1]] ? i : map->rank[order[i - 1]];
    map->prioritised = true;
    return true;
}

static bool is_one_of(const char *cell, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] == '|')) {
        length = strcspn(words, "|");
        if (length == strlen(cell) && strncasecmp(cell, words, length) == 0) return true;
    }
    return false;
}

#define NO_WORDS "|0|0.0|false|no|n|f|na"

static void require(scene_t *map, point_t p) {
    if (map->rank[p] < map->points) map->rank[p] += map->points;
    map->required_rank = map->points;
}

static bool read_required(scene_reader_t *loader) {
    scene_t *map = loader->map;
    uint32_t column = NO_COLUMN;
    if (!table_require(&map->table, "--require", loader->options->require, &column, loader->fault))
        return false;
    for (point_t p = 0; p < map->points; p++) {
        const char *cell = table_cell(&map->table, scene_row(map, p, HIDDEN), column);
        if (is_one_of(cell, "1|1.0|true|yes|y|t|x"))
            require(map, p);
        else if (!is_one_of(cell, NO_WORDS))
            return table_refuse(&map->table, scene_row(map, p, HIDDEN), column,
                                "but --require takes 1, true, yes or x, and 0, false, no or nothing",
                                loader->fault);
    }
    return true;
}

position_t parse_position(const char *cell, uint32_t positions, bool named) {
    for (position_t i = 0; named && i < positions; i++)
        if (strcasecmp(cell, candidates_position_name(i)) == 0) return i;
    char *end = NULL;
    long number = strtol(cell, &end, 10);
    return number >= 1 && number <= positions && (!*end || strcmp(end, ".0") == 0) ? (position_t)(number - 1)
                                                                                   : HIDDEN;
}

static bool read_pins(scene_reader_t *loader) {
    scene_t *map = loader->map;
    const graph_t *graph = &loader->problem->graph;
    uint32_t column = NO_COLUMN;
    if (!table_require(&map->table, "--pin", loader->options->pin, &column, loader->fault)) return false;
    for (point_t p = 0; p < map->points; p++) {
        const char *cell = table_cell(&map->table, scene_row(map, p, HIDDEN), column);
        if (is_one_of(cell, NO_WORDS)) continue;
        position_t position = parse_position(cell, graph_positions(graph, p), map->sites != NULL);
        if (position == HIDDEN)
            return table_refuse(
                &map->table, scene_row(map, p, HIDDEN), column,
                "which is not one of this point's positions: NE, NW, SE, SW, E, W, N, S, or a number from 1",
                loader->fault);
        require(map, p);
        map->open[p] &= mask_of(position);
        if (!map->open[p] && !map->flaw[p])
            map->flaw[p] =
                map->framed && !box_contains(map->frame, candidates_box(&map->candidates, p, position))
                    ? FLAW_FRAME
                    : FLAW_OBSTACLE;
    }
    return true;
}

bool load_wishes(scene_reader_t *loader) {
    scene_t *map = loader->map;
    const scene_options_t *options = loader->options;
    pool_t scratch = {0};
    double *values = POOL_ROOM(&scratch, double, options->weight || options->priority ? map->points : 0);
    point_t *order = POOL_ROOM(&scratch, point_t, options->priority ? map->points : 0);
    if (options->priority || options->require || options->pin)
        map->rank = POOL_ARRAY(&map->pool, uint32_t, map->points);
    bool ok = !scratch.failed && !map->pool.failed &&
              (!options->weight || (read_numbers(loader, "--weight", options->weight, 0, 0, values) &&
                                    problem_set_weights(loader->problem, values, loader->fault))) &&
              (!options->priority || read_priorities(loader, values, order)) &&
              (!options->require || read_required(loader)) && (!options->pin || read_pins(loader));
    pool_release(&scratch);
    return ok;
}
