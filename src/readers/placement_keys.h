/* What a point and its row of stored placements have in common: the id, or in an input without ids the text
 * and the coordinates. A key is a hash of that. */
#pragma once

#include "readers/placement_rows.h"
#include "scene/scene.h"

/* For the points of one table. */
typedef struct {
    placement_rows_t *rows;
    const scene_t *scene;
    const scene_t *source; /* that has the table: the scene itself, or one of its layers */
    /* The rows that match no point exactly get a second try, which overlooks what a spreadsheet or a data
     * frame does to an id or a text. */
    bool is_loose;
    bool by_place;
    uint32_t text; /* the placements' column */
    number_column_t place[2];
} placement_keys_t;

/* Sets `by_place` and the columns. */
void placement_keys_choose(placement_keys_t *keys);

uint64_t placement_key_of_point(const placement_keys_t *keys, point_t point);
uint64_t placement_key_of_row(placement_keys_t *keys, uint32_t row);

/* The key that a row has if it is for an area or a line, and keys are by place. */
uint64_t placement_key_of_text(const placement_keys_t *keys, uint32_t row);

/* Fails, for two lines of the input that have one id. */
bool placement_keys_refuse_twins(const placement_keys_t *keys, size_t first_line, size_t second_line,
                                 fault_t *fault);
