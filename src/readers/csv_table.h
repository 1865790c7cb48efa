/* The points and the candidates CSV. */
#pragma once

#include "io/source.h"
#include "readers/loader.h"

/* Parses any CSV file by the options' encoding and decimal mark. Its header has point or box columns. */
bool load_table(table_t *table, source_t *source, const scene_options_t *options, const context_t *context);

/* From the scene's table, fills either the sites, in the input's coordinates, or the boxes. */
bool load_rows(loader_t *loader);

/* Fills the table, and goes on with `load_rows`. */
bool load_csv(loader_t *loader, source_t *source);

/* Whether a table with this header has points, whatever its rows are. */
bool is_header_of_points(const table_t *header, const scene_options_t *options);
