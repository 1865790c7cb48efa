/* A spreadsheet's cells as it shows them, whatever format it was stored in. Empty cells and rows take no
 * room. */
#pragma once

#include <stdint.h>

#include "base/fault.h"
#include "io/buffer.h"

enum { MAX_SHEETS = 4096, MAX_SHEET_ROWS = 1 << 24 };

typedef enum {
    CONTENT_TEXT, /* also a date, a time or an error, which are known only by what they show */
    CONTENT_NUMBER,
    CONTENT_TRUTH
} cell_content_t;

typedef struct {
    size_t shown;    /* in the workbook's texts */
    double value;    /* of a number; 0 or 1 for a truth value */
    uint32_t length; /* of the shown text */
    uint32_t column; /* from 0 */
    uint32_t copies; /* side by side, at least 1 */
    cell_content_t content;
} sheet_cell_t;

typedef struct {
    size_t first_cell, end_cell; /* in the workbook's cells; their columns rise */
    uint32_t number;             /* from 1, as the spreadsheet shows it */
    uint32_t copies;             /* one below the other, at least 1 */
    bool is_hidden;
} sheet_row_t;

typedef struct {
    size_t name;               /* in the workbook's texts */
    size_t first_row, end_row; /* in the workbook's rows */
    uint32_t uncomputed_row;   /* the first with a formula whose result is not stored; else 0 */
    bool is_hidden;
} sheet_t;

/* Starts with its path and fault, and 0 for the rest. */
typedef struct {
    const char *path;
    fault_t *fault;
    buffer_t texts; /* with a NUL after each */
    sheet_t *sheets;
    sheet_row_t *rows;
    sheet_cell_t *cells;
    size_t sheet_count, sheet_room, row_count, row_room, cell_count, cell_room;
    sheet_row_t open_row;
} workbook_t;

void workbook_free(workbook_t *book);

static inline const char *workbook_text(const workbook_t *book, size_t offset) {
    return book->texts.bytes + offset;
}

/* Keeps a text for `cell`, with LF for each kind of line end. */
bool workbook_keep_text(workbook_t *book, const char *text, sheet_cell_t *cell);

/* Adds a piece to a cell's text while that is read, up to the limit of a cell. */
bool workbook_gather(const workbook_t *book, buffer_t *text, const char *piece, size_t length);

/* Building: add a sheet; then for each of its rows, open it, add its cells from left to right, and close it.
 */
bool workbook_add_sheet(workbook_t *book, const char *name, bool is_hidden);
void workbook_open_row(workbook_t *book, uint64_t number, uint64_t copies, bool is_hidden);
bool workbook_add_cell(workbook_t *book, sheet_cell_t cell);
bool workbook_close_row(workbook_t *book);
void workbook_note_uncomputed(workbook_t *book);

/* Fails with "PATH:ROW: CAUSE", for the row that is open. */
bool workbook_refuse(const workbook_t *book, const char *cause);
