/* Rows of text under a header: a CSV file, a sheet, or the attributes of a GIS layer. */
#pragma once

#include <stdint.h>

#include "base/bits.h"
#include "base/excerpt.h"
#include "base/fault.h"
#include "base/memory.h"
#include "modules/gis.h"

#define NO_COLUMN UINT32_MAX
#define NO_ROW UINT32_MAX
enum { MAX_COLUMNS = 16384, MAX_CELL = 1 << 20 }; /* the second in bytes */

typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } decimal_t;

enum { ROW_LINE_BITS = 24 };
#define ROW_LINE_MASK ((1U << ROW_LINE_BITS) - 1)

/* The offset of a row's first cell, and under it the low bits of its line. Rows may be moved or dropped. */
typedef struct {
    uint64_t bits;
} table_row_t;

/* The rows whose cells lie at or after `offset` have these high bits in their line, up to the next mark. */
typedef struct {
    size_t offset, high_bits;
} line_mark_t;

/* Starts as {0}. Cells are UTF-8, one after another with a NUL after each; the header's come first. */
typedef struct {
    const char *path;
    char *text;
    size_t size, text_room, row_room;
    table_row_t *row;
    uint32_t columns, rows;
    size_t header_line;
    char delimiter;
    decimal_t decimal;
    bool is_typed; /* each row has a byte for each cell's cell_kind_t, just before its first cell */
    /* A typed table whose rows have three cells for each column: first all values; then all numbers, as
     * table_cell_number gives them; then what each number or truth value shows. Other cells leave those two
     * empty. */
    bool is_sheet;
    size_t *gaps;     /* the offsets, rising, of cells whose NA stands for a missing value; malloc'd */
    size_t next_kind; /* the offset for that of the next typed cell */
    size_t gap_count, gap_room;
    uint8_t *decimal_marks; /* per column, see table_find_decimal_marks; malloc'd, or NULL */
    line_mark_t *marks;     /* by rising offset; malloc'd */
    size_t mark_count, mark_room;
} table_t;

static inline table_row_t table_row_at(size_t offset, size_t line) {
    return (table_row_t){(uint64_t)offset << ROW_LINE_BITS | (line & ROW_LINE_MASK)};
}

/* Whether the offsets in a text of so many bytes fit a row. */
static inline bool table_can_hold(uint64_t size) {
    return size >> (64 - ROW_LINE_BITS) == 0;
}

/* Of the row's first cell. */
static inline size_t table_offset(const table_t *table, uint32_t row) {
    return (size_t)(table->row[row].bits >> ROW_LINE_BITS);
}

/* In the file; for a layer, the feature's number. */
size_t table_line(const table_t *table, uint32_t row);

void table_free(table_t *table);

/* Building: add the header's cells and set `columns`; then for each row, table_add_row and exactly that many
 * cells. */
bool table_add_row(table_t *table, size_t line, fault_t *fault);
bool table_add_cell(table_t *table, const char *text, size_t length, fault_t *fault);

/* For a reader that fills `row` itself: notes the line of a row, in the order of the rows. The first row
 * needs that, and each whose line differs from the last one's above ROW_LINE_BITS. */
bool table_mark_line(table_t *table, uint32_t row, size_t line);

/* In place of table_add_cell, for the values in the rows of a typed table. */
bool table_add_typed_cell(table_t *table, const char *text, size_t length, cell_kind_t kind, fault_t *fault);
cell_kind_t table_cell_kind(const table_t *table, uint32_t row, uint32_t column);

/* The text of a number that a program stored as such, which has a decimal point and no other mark; else NULL.
 */
const char *table_cell_number(const table_t *table, uint32_t row, uint32_t column);

/* Makes each literal in a column of a typed table a text. */
void table_make_text(table_t *table, uint32_t column);

/* Whether a cell in a sheet's column shows another text than its value. */
bool table_shows_other_text(const table_t *table, uint32_t column);

/* Makes each value in a sheet's column the text that its cell shows. Its numbers stay as they are. */
bool table_show_column(table_t *table, uint32_t column, fault_t *fault);

bool table_cell_is_gap(const table_t *table, uint32_t row, uint32_t column);

static inline const char *cell_next(const char *cell) {
    while (*cell) cell++;
    return cell + 1;
}

/* So many cells further. It reads a word at a time, for which a table's text has room after its end. */
static inline const char *cell_after(const char *cell, uint32_t count) {
    for (; count > 0; cell += sizeof(uint64_t)) {
        uint64_t ends = nonzero_bytes(word_at(cell)) ^ repeat_byte(1);
        for (; ends; ends &= ends - 1)
            if (--count == 0) return cell + __builtin_ctzll(ends) / 8 + 1;
    }
    return cell;
}

const char *table_name(const table_t *table, uint32_t column);
const char *table_cell(const table_t *table, uint32_t row, uint32_t column); /* "" for NO_COLUMN */

/* Names match in any letter case, and whatever blanks, hyphens, underscores or a unit in brackets they have.
 */
bool column_name_matches(const char *name, const char *wanted, size_t wanted_length);

/* The column with the earliest of these names, which have | between them; or NO_COLUMN. */
uint32_t table_find(const table_t *table, const char *names);
uint32_t table_find_exactly(const table_t *table, const char *wanted);

/* The column that an option names: the message of a failure lists those that there are. */
bool table_require(const table_t *table, const char *option, const char *name, uint32_t *column,
                   fault_t *fault);

/* Whether the name's first or last word is one of `words`, which have | between them. Words end at anything
 * but a letter, and before a capital that follows a small letter. */
bool column_name_has_word(const char *name, const char *words);

/* The first such column, or NO_COLUMN. */
uint32_t table_find_word(const table_t *table, const char *words);

/* The column that a text such as "6" counts to, from 1; else NO_COLUMN. */
uint32_t table_column_by_number(const table_t *table, const char *text);

/* Fails with "PATH:LINE: column "NAME" is "CELL", CAUSE". */
bool table_refuse(const table_t *table, uint32_t row, uint32_t column, const char *cause, fault_t *fault);

/* Finds rows by a hash of the caller's. */
typedef struct {
    uint64_t *hash;
    uint32_t *entry; /* 0, or 1 + a row */
    size_t mask;
    pool_t pool;
} row_index_t;

uint64_t text_hash(const char *text, uint64_t seed);
bool row_index_open(row_index_t *index, uint32_t rows);
/* The slot of a hash: it holds 0 if no row has it yet. Hashes have 64 bits, so equal ones count as equal
 * keys. */
uint32_t *row_index_slot(row_index_t *index, uint64_t hash);
