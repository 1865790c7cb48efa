#include "io/csv_rows.h"

#include <csv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SOME_QUOTED = 1, SOME_BARE = 2 }; /* of a column's cells, apart from NA and empty ones */

typedef struct {
    struct csv_parser csv; /* unquotes the cells that are in quotes */
    table_t *table;
    dialect_t *dialect;
    fault_t *fault;
    size_t row_line;
    uint32_t cells; /* of this row so far */
    bool filled;    /* one of them is not blank */
    bool cell_ended, ok;
    uint8_t quoting[MAX_COLUMNS];
} parser_t;

static bool note_quoting(parser_t *parser, const char *text, size_t length, bool quoted) {
    table_t *table = parser->table;
    if (quoted || length != 2 || memcmp(text, "NA", 2) != 0 || !table->columns) {
        if (length) parser->quoting[parser->cells] |= quoted ? SOME_QUOTED : table->columns ? SOME_BARE : 0;
        return true;
    }
    if (!array_reserve(&table->gaps, &table->gap_room, table->gap_count + 1, sizeof *table->gaps))
        return false;
    table->gaps[table->gap_count++] = table->size;
    return true;
}

static bool store_cell(parser_t *parser, const char *text, size_t length, bool quoted) {
    table_t *table = parser->table;
    if (table->columns && !parser->cells && !table_add_row(table, parser->row_line, parser->fault))
        return false;
    return note_quoting(parser, text, length, quoted) && table_add_cell(table, text, length, parser->fault);
}

/* Blanks around a cell are dropped, unless they are within its quotes. */
static void take_cell(parser_t *parser, const char *text, size_t length, bool quoted) {
    table_t *table = parser->table;
    for (; !quoted && length && (*text == ' ' || *text == '\t'); length--) text++;
    while (!quoted && length && (text[length - 1] == ' ' || text[length - 1] == '\t')) length--;
    bool beyond = parser->cells >= (table->columns ? table->columns : MAX_COLUMNS);
    if (!parser->ok || (beyond && !length)) return;
    if (beyond)
        parser->ok =
            FAIL(parser->fault, PLACARD_BAD_INPUT,
                 "%s:%zu: \"%s\" lies beyond the %u columns; put a cell that holds the delimiter in quotes",
                 table->path, parser->row_line, excerpt_of(text, length).text, parser->cells);
    else if (length > MAX_CELL)
        parser->ok =
            FAIL(parser->fault, PLACARD_BAD_INPUT, "%s:%zu: a cell is longer than the limit of %d bytes",
                 table->path, parser->row_line, MAX_CELL);
    else
        parser->ok = store_cell(parser, text, length, quoted);
    parser->cells++;
    parser->filled |= length > 0;
}

static void take_unquoted_by_library(void *text, size_t length, void *parser) {
    take_cell(parser, text, length, true);
    ((parser_t *)parser)->cell_ended = true;
}

static void end_row(parser_t *parser) {
    table_t *table = parser->table;
    bool is_short = parser->filled && parser->cells < table->columns && parser->dialect->delimiter == ' ';
    if (is_short && !parser->dialect->short_line) parser->dialect->short_line = parser->row_line;
    while (parser->ok && parser->filled && parser->cells < table->columns) take_cell(parser, "", 0, false);
    if (!table->columns) {
        table->columns = parser->filled ? parser->cells : 0;
        table->size = parser->filled ? table->size : 0;
        table->header_line = parser->row_line;
    } else if (parser->ok && parser->cells && !parser->filled) {
        table->size = table_offset(table, --table->rows);
    }
    parser->cells = 0;
    parser->filled = false;
}

static size_t cell_length(const parser_t *parser, const char *text) {
    return strcspn(text, (const char[]){parser->dialect->delimiter, '\r', '\n', '\0'});
}

static const char *past_line_end(const char *end) {
    return end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
}

static uint32_t cells_to_line_end(const parser_t *parser, const char *text) {
    uint32_t count = 1;
    for (; *text && *text != '\r' && *text != '\n'; text++) count += *text == parser->dialect->delimiter;
    return count;
}

static bool closes_cell(const parser_t *parser, const char *quote) {
    return !cell_length(parser, quote + 1 + (parser->dialect->delimiter == ' ' ? 0 : strspn(quote + 1, " ")));
}

/* Whether the quote at the start of a cell is only text, as in "Eagle" Rock. One that stays open to the
 * line's end is, if the row is then complete, and so is the next or the quote never closes. */
static bool is_stray(const parser_t *parser, const char *cell) {
    const char *quote = strchr(cell + 1, '"');
    while (quote && quote[1] == '"') quote = strchr(quote + 2, '"');
    size_t length = cell_length(parser, cell);
    if (quote && quote < cell + length) return !closes_cell(parser, quote) && cell[length - 1] != '"';
    const char *line_end = cell + strcspn(cell, "\r\n");
    bool closed = quote && closes_cell(parser, quote);
    if (closed && quote < line_end) return false;
    if (parser->cells + cells_to_line_end(parser, cell) != parser->table->columns) return false;
    return !closed ||
           (!parser->cells && cells_to_line_end(parser, past_line_end(line_end)) == parser->table->columns &&
            quote > past_line_end(line_end) + strcspn(past_line_end(line_end), "\r\n"));
}

static bool feed(parser_t *parser, const char *text, size_t length) {
    return csv_parse(&parser->csv, text, length, take_unquoted_by_library, NULL, parser) == length;
}

/* Returns where the cell ends, or NULL. Once a cell runs over a line's end, its quotes must be in order, or
 * one that was left open would swallow rows in silence. */
static const char *take_quoted(parser_t *parser, const char *cell, size_t *line) {
    parser->cell_ended = false;
    csv_set_opts(&parser->csv, 0);
    for (const char *at = cell; at - cell <= 4 * (ptrdiff_t)MAX_CELL;) {
        const char *end = at + cell_length(parser, at);
        bool within_line = *end == parser->dialect->delimiter;
        if (!feed(parser, at, (size_t)(end - at)) || !feed(parser, within_line ? end : "\n", 1)) break;
        if (parser->cell_ended) return end;
        if (!*end) break;
        if (!within_line) csv_set_opts(&parser->csv, CSV_STRICT);
        *line += !within_line;
        at = past_line_end(end);
    }
    if (csv_error(&parser->csv) != CSV_ENOMEM)
        fault_set(parser->fault, PLACARD_BAD_INPUT,
                  "%s:%zu: a quote opens here and is not closed where a cell ends", parser->table->path,
                  parser->row_line);
    return NULL;
}

static const char *take_next(parser_t *parser, const char *at, size_t *line) {
    at += strspn(at, " ");
    if (*at == '"' && !is_stray(parser, at)) return take_quoted(parser, at, line);
    if (*at == '"' && !parser->dialect->stray_line) parser->dialect->stray_line = parser->row_line;
    size_t length = cell_length(parser, at);
    if (length || parser->dialect->delimiter != ' ') take_cell(parser, at, length, false);
    return at + length;
}

static bool parse_row(parser_t *parser, place_t *place) {
    parser->row_line = place->line;
    const char *at = take_next(parser, place->source->text + place->at, &place->line);
    while (at && parser->ok && *at == parser->dialect->delimiter)
        at = take_next(parser, at + 1, &place->line);
    if (!at) return false;
    end_row(parser);
    place->at = (size_t)(past_line_end(at) - place->source->text);
    place->line++;
    return parser->ok;
}

static int is_space(unsigned char c) {
    return c == ' ';
}

static int is_never_space(unsigned char c) {
    (void)c;
    return 0;
}

static bool name_by_numbers(table_t *table, fault_t *fault) {
    table->size = 0;
    for (uint32_t column = 0; column < table->columns; column++) {
        char name[32];
        if (!table_add_cell(table, name, (size_t)snprintf(name, sizeof name, "column_%u", column + 1), fault))
            return false;
    }
    return true;
}

/* R puts every text in quotes, and writes a missing one as a bare NA. Elsewhere NA may be Namibia. */
static void keep_true_gaps(table_t *table, const uint8_t *quoting) {
    size_t kept = 0, next = 0;
    for (uint32_t row = 0; next < table->gap_count && row < table->rows; row++) {
        const char *cell = table_cell(table, row, 0);
        for (uint32_t column = 0; column < table->columns && next < table->gap_count;
             column++, cell = cell_next(cell)) {
            if (cell != table->text + table->gaps[next]) continue;
            if (quoting[column] == SOME_QUOTED) table->gaps[kept++] = table->gaps[next];
            next++;
        }
    }
    table->gap_count = kept;
}

/* csv_free follows, even after a failure. */
static bool parse_header(parser_t *parser, place_t *place) {
    table_t *table = parser->table;
    const dialect_t *dialect = parser->dialect;
    place_t first = *place;
    table->size = table->gap_count = table->mark_count = table->columns = table->rows = 0;
    table->delimiter = dialect->delimiter;
    csv_init(&parser->csv, 0);
    csv_set_delim(&parser->csv, (unsigned char)dialect->delimiter);
    csv_set_space_func(&parser->csv, dialect->delimiter == ' ' ? is_never_space : is_space);
    csv_set_blk_size(&parser->csv, 1 << 14);
    if (dialect->has_row_names) take_cell(parser, "", 0, false);
    if (!parse_row(parser, place)) return false;
    place->line += place->source->skipped_lines;
    if (!dialect->has_no_header) return true;
    *place = first;
    return name_by_numbers(table, parser->fault);
}

bool csv_parse_header(table_t *table, place_t *place, dialect_t *dialect, fault_t *fault) {
    parser_t parser = {.table = table, .dialect = dialect, .fault = fault, .ok = true};
    bool ok = parse_header(&parser, place);
    csv_free(&parser.csv);
    return ok;
}

bool csv_parse_table(table_t *table, place_t *place, dialect_t *dialect, lockstep_t *lockstep,
                     fault_t *fault) {
    parser_t parser = {.table = table, .dialect = dialect, .fault = fault, .ok = true};
    bool ok = parse_header(&parser, place);
    while (ok && place->at < place->source->size) ok = parse_row(&parser, place);
    csv_free(&parser.csv);
    if (!lockstep_check(lockstep, ok)) return false;
    lockstep_unite(lockstep, parser.quoting, table->columns);
    keep_true_gaps(table, parser.quoting);
    dialect->stray_line = lockstep_first_line(lockstep, dialect->stray_line);
    dialect->short_line = lockstep_first_line(lockstep, dialect->short_line);
    return true;
}
