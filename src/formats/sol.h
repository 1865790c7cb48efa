/* Labelings as .sol files. docs/formats.md describes them. */
#pragma once

#include "io/sink.h"
#include "io/source.h"
#include "model/problem.h"

typedef struct {
    uint64_t fingerprint; /* of the instance that it was made for */
    size_t line;          /* on which that stands; 0 if it names none */
} sol_header_t;

bool sol_read_header(const source_t *source, sol_header_t *header, fault_t *fault);

/* `order` has the point on each of the file's entries, or is NULL if they are in order. The choice may break
 * the objective's rule. */
bool sol_read(position_t *choice, const source_t *source, const problem_t *problem, const point_t *order,
              fault_t *fault);
void sol_write(sink_t *sink, const problem_t *problem, const point_t *order, uint64_t fingerprint,
               const position_t *choice);

/* The line of a file that sol_read accepted on which a point's entry stands. */
size_t sol_line(const source_t *source, point_t point);

/* Without the header, for a later part of a file. */
void sol_write_entries(sink_t *sink, uint32_t points, const point_t *order, const position_t *choice);
