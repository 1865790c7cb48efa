/* One of the parts into which ranks divide a CSV file, at the ends of lines. */
#pragma once

#include "io/source.h"
#include "scene/options.h"

/* Why a file cannot be read in parts. Where there are several causes, the last is told. */
typedef enum {
    PART_READ,
    PART_HAS_LINE_BREAKS,
    PART_NOT_UTF8,
    PART_HAS_NO_HEADER,
    PART_NOT_SHARED
} part_outcome_t;

/* May not be moved. */
typedef struct {
    source_t source; /* for load_table */
    source_t head;
} csv_part_t;

/* Whether the first line of a file, as a table without rows, is the header that is wanted. */
typedef bool header_test_fn(const table_t *header, const scene_options_t *options);

/* Collective, with the same outcome on all ranks. The options have no lockstep. csv_part_free follows. */
part_outcome_t csv_part_open(csv_part_t *part, const char *path, header_test_fn *is_wanted,
                             const scene_options_t *options, cluster_t *cluster);
void csv_part_free(csv_part_t *part);
