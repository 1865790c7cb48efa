/* Stored placements in any format, as rows. */
#pragma once

#include "base/context.h"
#include "io/source.h"
#include "io/table_number.h"
#include "scene/options.h"
#include "scene/start.h"

typedef struct {
    table_t table;
    uint32_t id, placed, position, layer, stacked_text, outline, anchor; /* columns, or NO_COLUMN */
    number_column_t sides[4], page[2], point[2], leader[2], angle, minzoom;
} placement_rows_t;

/* `purpose` names what needs a missing column. The rows may not be moved. table_free follows, even after a
 * failure. */
bool placement_rows_read(placement_rows_t *rows, const char *path, const char *purpose,
                         const context_t *context);

/* Likewise for --start, from one part of a CSV file: see csv_part.h. */
bool placement_rows_read_part(placement_rows_t *rows, source_t *part, lockstep_t *lockstep,
                              const context_t *context);
bool is_header_of_placements(const table_t *header, const scene_options_t *options);

/* What a row says of its label. */
bool placement_rows_label(placement_rows_t *rows, uint32_t row, earlier_t *label, fault_t *fault);

/* From two of the columns; NaN if either cell is blank or of no use. */
vertex_t placement_rows_vertex(number_column_t columns[2], uint32_t row);

/* "" without layers. */
const char *placement_rows_layer(const placement_rows_t *rows, uint32_t row);
