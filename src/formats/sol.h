/* Labelings as .sol files. docs/formats.md describes them. */
#pragma once

#include "formats/stored_shapes.h"
#include "io/sink.h"
#include "io/source.h"
#include "model/problem.h"

typedef struct {
    uint64_t fingerprint; /* of the instance that it was made for */
    size_t line;          /* on which that stands; 0 if it names none */
    bool has_shapes;      /* its version may have them */
} sol_header_t;

bool sol_read_header(const source_t *source, sol_header_t *header, fault_t *fault);

/* `order` has the point on each of the file's entries, or is NULL if they are in order. The choice may break
 * the objective's rule. */
bool sol_read(position_t *choice, const source_t *source, const problem_t *problem, const point_t *order,
              fault_t *fault);
/* Adds the shapes of a file that sol_read accepted, and whose version has them. */
bool sol_read_shapes(stored_shapes_t *shapes, const source_t *source, fault_t *fault);

/* With `shapes`, which may be NULL, the file has version 2. */
void sol_write(sink_t *sink, const problem_t *problem, const point_t *order, uint64_t fingerprint,
               const position_t *choice, const stored_shapes_t *shapes);

/* Writes the line on which each entry stands, for a file that sol_read accepted. */
void sol_find_lines(const source_t *source, size_t *lines);

/* Without the header, for a later part of a file. */
void sol_write_entries(sink_t *sink, uint32_t points, const position_t *choice);
