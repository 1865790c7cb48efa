#include "io/csv_plain.h"

#include <stdlib.h>

#include "model/graph.h"

enum { PIECE_BYTES = 1 << 18 };

typedef struct {
    size_t first, end; /* whole lines, each with its line feed */
    size_t first_row;
} csv_chunk_t;

/* Written without branches, for the compiler to vectorise. The byte before the text can be read. */
static bool count_plain_lines(const char *text, size_t size, char delimiter, size_t *lines) {
    uint32_t count = 0;
    uint8_t odd = 0;
    for (size_t i = 0; i < size; i++) {
        char c = text[i], before = *(text + i - 1);
        uint8_t blank = (c == ' ') | ((c == '\t') & (delimiter != '\t'));
        uint8_t blank_before = (before == ' ') | ((before == '\t') & (delimiter != '\t'));
        uint8_t ends = (c == delimiter) | (c == '\n') | (c == '\r');
        uint8_t starts = (before == delimiter) | (before == '\n');
        odd |= (c == '"') | (blank & starts) | (blank_before & ends) | ((before == '\r') & (c != '\n'));
        count += c == '\n';
    }
    *lines = count;
    return !odd;
}

static void replace_all(char *text, size_t size, char old, char replacement) {
    for (size_t i = 0; i < size; i++) text[i] = (char)(text[i] == old ? replacement : text[i]);
}

static size_t count_of(const char *text, size_t size, char wanted) {
    size_t count = 0, i = 0;
    for (; i + 8 <= size; i += 8)
        count += 8 - sum_of_bytes(nonzero_bytes(word_at(text + i) ^ repeat_byte((uint8_t)wanted)));
    for (; i < size; i++) count += text[i] == wanted;
    return count;
}

/* Returns false at a line that is blank, too long, or has another number of cells. */
static bool find_rows(const table_t *table, const char *text, csv_chunk_t piece, size_t line,
                      table_row_t *rows) {
    for (size_t at = piece.first, row = piece.first_row; at < piece.end; row++) {
        size_t length = (size_t)((const char *)memchr(text + at, '\n', piece.end - at) - (text + at));
        if (length <= table->columns || length > MAX_CELL) return false;
        if (count_of(text + at, length, table->delimiter) + 1 != table->columns) return false;
        rows[row] = table_row_at(at, line + row);
        at += length + 1;
    }
    return true;
}

static size_t cut_pieces(const char *text, size_t first, size_t end, csv_chunk_t *pieces) {
    size_t count = 0;
    for (; first < end; first = pieces[count++].end) {
        size_t least = end - first > PIECE_BYTES ? first + PIECE_BYTES : end - 1;
        size_t feed = (size_t)((const char *)memchr(text + least, '\n', end - least) - text);
        pieces[count] = (csv_chunk_t){first, feed + 1, 0};
    }
    return count;
}

/* Leaves the table with its rows, if they are plain. */
static bool list_rows(table_t *table, const char *text, csv_chunk_t *pieces, size_t count, size_t line,
                      int threads, bool *taken) {
    bool plain = true;
    pieces[count].first_row = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : plain) if (count > 1)
    for (size_t i = 0; i < count; i++)
        plain = plain && count_plain_lines(text + pieces[i].first, pieces[i].end - pieces[i].first,
                                           table->delimiter, &pieces[i + 1].first_row);
    for (size_t i = 0; plain && i < count; i++) pieces[i + 1].first_row += pieces[i].first_row;
    size_t rows = pieces[count].first_row;
    if (!plain || rows > MAX_CANDIDATES) return true;
    if (!array_reserve(&table->row, &table->row_room, rows, sizeof *table->row)) return false;
    memory_prefer_huge_pages(table->row, rows * sizeof *table->row);
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : plain) if (count > 1)
    for (size_t i = 0; i < count; i++) plain = plain && find_rows(table, text, pieces[i], line, table->row);
    table->rows = plain ? (uint32_t)rows : 0;
    for (size_t row = 0; row < table->rows; row = ((line + row) | ROW_LINE_MASK) + 1 - line)
        if (!table_mark_line(table, (uint32_t)row, line + row)) return false;
    *taken = plain;
    return true;
}

static void end_cells(char *text, size_t size, char delimiter) {
    replace_all(text, size, delimiter, '\0');
    replace_all(text, size, '\r', '\0');
    replace_all(text, size, '\n', '\0');
}

bool csv_take_plain(table_t *table, source_t *source, size_t offset, size_t line, int threads, bool *taken) {
    char *text = source->text;
    size_t end = source->size;
    *taken = false;
    if (offset >= end || table->size > offset || text[offset - 1] != '\n' || text[end - 1] != '\n')
        return true;
    if (!table_can_hold(end)) return true;
    csv_chunk_t *pieces = malloc(((end - offset) / PIECE_BYTES + 2) * sizeof *pieces);
    if (!pieces) return false;
    size_t count = cut_pieces(text, offset, end, pieces);
    bool ok = list_rows(table, text, pieces, count, line, threads, taken);
    if (*taken) {
#pragma omp parallel for num_threads(threads) schedule(dynamic) if (count > 1)
        for (size_t i = 0; i < count; i++)
            end_cells(text + pieces[i].first, pieces[i].end - pieces[i].first, table->delimiter);
        memcpy(text, table->text, table->size);
        free(table->text);
        table->text = text;
        table->size = table->text_room = end;
        source->text = NULL;
    }
    free(pieces);
    return ok;
}
