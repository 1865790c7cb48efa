#include "io/csv_quoted.h"

#include <string.h>

#include "base/threads.h"

enum { BARE_NA = 1, BARE_OTHER = 2 }; /* what a column has outside quotes */

typedef struct {
    const char *text; /* without quotes or blanks around it */
    size_t length;
    bool is_quoted;
    const char *end; /* where a delimiter or the line's end must follow; at its quote, if that stays open */
} csv_cell_t;

static bool ends_line(char c) {
    return c == '\n' || c == '\r' || c == '\0';
}

static const char *end_of_bare_cell(const char *at, char delimiter) {
    while (*at != delimiter && !ends_line(*at)) at++;
    return at;
}

/* Within the line, or NULL. */
static const char *closing_quote(const char *opening) {
    for (const char *at = opening + 1; !ends_line(*at); at++) {
        if (*at != '"') continue;
        if (at[1] != '"') return at;
        at++;
    }
    return NULL;
}

static csv_cell_t find_cell(const char *at, char delimiter) {
    while (*at == ' ') at++;
    if (*at == '"') {
        const char *quote = closing_quote(at);
        if (!quote) return (csv_cell_t){.text = at, .end = at};
        return (csv_cell_t){
            .text = at + 1, .length = (size_t)(quote - at - 1), .is_quoted = true, .end = quote + 1};
    }
    const char *end = end_of_bare_cell(at, delimiter), *last = end;
    while (at < last && (*at == ' ' || *at == '\t')) at++;
    while (at < last && (last[-1] == ' ' || last[-1] == '\t')) last--;
    return (csv_cell_t){.text = at, .length = (size_t)(last - at), .end = end};
}

static const char *next_line(const char *line_end) {
    return line_end + (*line_end == '\r') + 1;
}

/* Returns the line's end, or NULL if it is not orderly. */
static const char *check_line(const table_t *table, const char *line, uint8_t *bare, bool *is_row) {
    const char *at = line;
    uint32_t cells = 0;
    for (*is_row = false; cells < table->columns; at++) {
        csv_cell_t cell = find_cell(at, table->delimiter);
        bool is_na = cell.length == 2 && cell.text[0] == 'N' && cell.text[1] == 'A';
        if (cell.length && !cell.is_quoted) bare[cells] |= is_na ? BARE_NA : BARE_OTHER;
        *is_row |= cell.length > 0;
        cells++;
        at = cell.end;
        if (*at != table->delimiter || cells == table->columns) break;
    }
    bool is_ended = *at == '\n' || *at == '\0' || (at[0] == '\r' && at[1] == '\n');
    return is_ended && at - line <= MAX_CELL && (cells == table->columns || !*is_row) ? at : NULL;
}

static bool count_rows(const csv_body_t *body, csv_piece_t *piece, uint8_t *bare) {
    piece->rows = piece->lines = 0;
    for (const char *at = body->text + piece->first; at < body->text + piece->end; at = next_line(at)) {
        bool is_row = false;
        at = check_line(body->table, at, bare, &is_row);
        if (!at) return false;
        piece->rows += is_row;
        piece->lines++;
    }
    return true;
}

/* A bare NA among quoted texts is a missing value, and csv_rows.c lists those. */
static bool may_have_gaps(const csv_body_t *body, uint8_t *bare, size_t stride) {
    size_t columns = body->table->columns;
    for (size_t thread = 1; thread < (size_t)body->threads; thread++)
        for (size_t column = 0; column < columns; column++) bare[column] |= bare[thread * stride + column];
    lockstep_unite(body->lockstep, bare, columns);
    return memchr(bare, BARE_NA, columns) != NULL;
}

bool csv_quoted_count(const csv_body_t *body, bool *is_orderly) {
    enum { APART = 128 }; /* bytes, so that threads share no cache line */
    size_t stride = (size_t)body->table->columns + APART;
    pool_t scratch = {0};
    uint8_t *bare = POOL_ARRAY(&scratch, uint8_t, (size_t)body->threads * stride);
    if (!bare) return false;
    bool orderly = true;
#pragma omp parallel for num_threads(body->threads) schedule(dynamic) reduction(&& : orderly)
    for (size_t i = 0; i < body->count; i++)
        orderly = orderly && count_rows(body, body->pieces + i, bare + (size_t)thread_number() * stride);
    *is_orderly = !may_have_gaps(body, bare, stride) && orderly;
    pool_release(&scratch);
    return true;
}

/* Returns the place after its NUL, which may lie where its delimiter did. */
static char *write_cell(char *out, csv_cell_t cell) {
    for (size_t i = 0; i < cell.length; i++) {
        char c = cell.text[i];
        *out++ = c;
        i += cell.is_quoted && c == '"';
    }
    *out = '\0';
    return out + 1;
}

/* Returns the start of the next line. */
static char *rewrite_line(char *line, char delimiter, bool *is_row) {
    *is_row = false;
    for (char *out = line, *at = line;;) {
        csv_cell_t cell = find_cell(at, delimiter);
        bool is_last = *cell.end != delimiter;
        at = line + ((is_last ? next_line(cell.end) : cell.end + 1) - line);
        *is_row |= cell.length > 0;
        out = write_cell(out, cell);
        if (is_last) return at;
    }
}

void csv_quoted_take(const csv_body_t *body, const csv_piece_t *piece) {
    table_row_t *row = body->table->row + piece->first_row;
    char *at = body->text + piece->first;
    for (size_t line = piece->first_line; line < piece->first_line + piece->lines; line++) {
        size_t offset = (size_t)(at - body->text);
        bool is_row = false;
        at = rewrite_line(at, body->table->delimiter, &is_row);
        if (is_row) *row++ = table_row_at(offset, line);
    }
}

static bool starts_cell(const char *text, const char *at, char delimiter) {
    while (at > text && at[-1] == ' ' && delimiter != ' ') at--;
    return at == text || at[-1] == delimiter || at[-1] == '\n';
}

/* The end of a cell that starts with a quote, or NULL if that depends on more than the cell. */
static const char *end_of_quoted_cell(const char *cell, char delimiter) {
    const char *quote = closing_quote(cell);
    if (!quote) return NULL;
    const char *after = quote + 1 + (delimiter == ' ' ? 0 : strspn(quote + 1, " "));
    if (*after == delimiter || ends_line(*after)) return after;
    const char *end = end_of_bare_cell(cell, delimiter);
    return quote < end && end[-1] != '"' ? end : NULL; /* as in "Eagle" Rock */
}

bool csv_rows_are_lines(const char *text, size_t size, char delimiter) {
    const char *end = text + size;
    for (const char *at = text; (at = memchr(at, '\r', (size_t)(end - at))); at++)
        if (at[1] != '\n') return false;
    for (const char *at = text; (at = memchr(at, '"', (size_t)(end - at)));) {
        at = starts_cell(text, at, delimiter) ? end_of_quoted_cell(at, delimiter) : at + 1;
        if (!at) return false;
    }
    return true;
}
