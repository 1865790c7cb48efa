/* Stored placements as placed labels, for `check`. They are taken as they are, however wrong: judging them is
 * for the verifier. */
#pragma once

#include "candidates/candidates.h"
#include "readers/placement_rows.h"

typedef struct {
    placement_rows_t rows;
    uint32_t *row_of; /* per point */
    pool_t pool;
} placed_rows_t;

/* Reads the rows, and fails unless each point has one. placed_rows_free follows, even after a failure. */
bool placed_rows_read(placed_rows_t *stored, const scene_t *scene, const char *path,
                      const context_t *context);
void placed_rows_free(placed_rows_t *stored);

/* Whether most rows have their points elsewhere on the page than the scene has. */
bool placed_rows_have_other_view(placed_rows_t *stored, const scene_t *scene);

/* Whether any shown label has another width than the scene gives it. */
bool placed_rows_have_other_widths(placed_rows_t *stored, const scene_t *scene);

/* Opens and fills `placed`, and writes each label's nearest candidate to `choice`. */
bool placed_rows_restore(placed_rows_t *stored, const scene_t *scene, const candidates_t *candidates,
                         placed_t *placed, position_t *choice, const context_t *context);
