/* CSV as people save it, and as spreadsheets can open it safely. */
#pragma once

#include "io/csv_rows.h"
#include "io/sink.h"
#include "io/source.h"

enum { HEADER_LINES = 100 }; /* in which the header is sought */

typedef struct {
    const char *encoding; /* NULL: by its byte-order mark; else UTF-8 if it is valid; else Windows-1252 */
    decimal_t decimal;
    /* The header is the first line that, split at some delimiter, passes this test. Lines above it are a
     * title. */
    bool (*is_header)(const table_t *header, const void *context);
    bool (*is_data)(const table_t *header, const void *context); /* the table has none, and this is a row */
    const void *context;
    int threads;
    lockstep_t *lockstep;  /* with the other parts, if the source is one part of a file */
    bool guessed_encoding; /* out */
    bool dropped_mark;     /* out: a # before the header */
    uint32_t title_lines;  /* out */
    dialect_t dialect;     /* out */
} csv_options_t;

/* Blank rows are left out. If no line passes as a header, the first one is it. The source is used up. */
bool csv_read(table_t *table, source_t *source, csv_options_t *options, fault_t *fault);

/* DOS ends a file with ^Z, and some programs pad it with NULs. */
void csv_drop_end_marks(source_t *source);

/* The length of the longest prefix that is valid UTF-8. */
size_t utf8_valid_prefix(const char *text, size_t size);

/* Converts a text that is not UTF-8 from Windows-1252, and then sets `guessed`. One that is partly UTF-8 is
 * refused. */
bool utf8_or_code_page(source_t *source, bool *guessed, fault_t *fault);

/* Whether a spreadsheet would run the text as a formula. */
bool csv_is_formula(const char *text);

/* Quotes the cells that need it, and puts an apostrophe before a formula. */
void csv_write_row(sink_t *sink, const char *const *cells, uint32_t count);

/* Without the apostrophe that keeps a spreadsheet from running it. */
static inline const char *csv_unguarded(const char *cell) {
    return *cell == '\'' && csv_is_formula(cell + 1) ? cell + 1 : cell;
}
