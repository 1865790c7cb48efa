/* Labelings as .sol files. docs/formats.md describes them. */
#pragma once

#include "formats/stored_shapes.h"
#include "io/sink.h"
#include "io/stream.h"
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

/* For a file that is written in parts. */
void sol_write_header(sink_t *sink, uint64_t fingerprint, objective_t objective, bool has_shapes);
void sol_write_entries(sink_t *sink, uint32_t points, const position_t *choice);

typedef struct {
    const char *text; /* without the blanks around it */
    size_t length, number;
    const char *next;
} sol_line_t;

typedef struct {
    sol_header_t header;
    fault_t misfit; /* the first thing that is wrong with the entries, if any is */
} sol_findings_t;

bool sol_entries_fit(const sol_findings_t *findings, fault_t *fault);

/* A labeling, read a piece at a time: open, take an entry for each of the points, and close. Only closing
 * tells whether the file could be read. Shapes are skipped. */
typedef struct {
    stream_t stream;
    source_t lines;
    sol_line_t line;
    uint64_t points, entries;
    uint32_t positions; /* of each point */
    sol_findings_t findings;
} sol_reader_t;

void sol_reader_open(sol_reader_t *reader, const char *path, uint64_t points, uint32_t positions,
                     fault_t *fault);
void sol_take_entries(sol_reader_t *reader, position_t *choice, size_t count);
bool sol_reader_close(sol_reader_t *reader, sol_findings_t *findings);
