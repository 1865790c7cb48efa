#include "io/csv_plain.h"

#include "base/bits.h"

/* Written without branches, for the compiler to vectorise. The byte before the text can be read. */
static bool has_plain_cells(const char *text, size_t size, char delimiter) {
    const char tab = delimiter == '\t' ? ' ' : '\t';
    uint8_t odd = 0;
    for (size_t i = 0; i < size; i++) {
        char c = text[i], before = *(text + i - 1);
        uint8_t blank = (c == ' ') | (c == tab);
        uint8_t blank_before = (before == ' ') | (before == tab);
        uint8_t ends = (c == delimiter) | (c == '\n') | (c == '\r');
        uint8_t starts = (before == delimiter) | (before == '\n');
        odd |= (c == '"') | (blank & starts) | (blank_before & ends) | ((before == '\r') & (c != '\n'));
    }
    return !odd;
}

/* Each byte becomes 1 if it is `wanted`, and else 0. */
static uint64_t bytes_equal(uint64_t word, char wanted) {
    return nonzero_bytes(word ^ repeat_byte((uint8_t)wanted)) ^ repeat_byte(1);
}

/* The length of a line, without its feed, which it must have. */
static size_t measure_line(const char *line, char delimiter, size_t *delimiters) {
    *delimiters = 0;
    for (size_t at = 0;; at += sizeof(uint64_t)) {
        uint64_t word = word_at(line + at), feeds = bytes_equal(word, '\n');
        uint64_t before_feed = (feeds - 1) & ~feeds;
        *delimiters += sum_of_bytes(bytes_equal(word, delimiter) & before_feed);
        if (feeds) return at + (size_t)__builtin_ctzll(feeds) / 8;
    }
}

/* Returns false at a line that is blank, too long, or has another number of cells. */
static bool count_rows(const csv_body_t *body, csv_piece_t *piece) {
    const table_t *table = body->table;
    if (body->text[piece->end - 1] != '\n') return false;
    if (!has_plain_cells(body->text + piece->first, piece->end - piece->first, table->delimiter))
        return false;
    size_t rows = 0;
    for (size_t at = piece->first; at < piece->end; rows++) {
        size_t delimiters = 0, length = measure_line(body->text + at, table->delimiter, &delimiters);
        if (length <= table->columns || length > MAX_CELL || delimiters + 1 != table->columns) return false;
        at += length + 1;
    }
    piece->rows = piece->lines = rows;
    return true;
}

bool csv_plain_count(const csv_body_t *body) {
    bool plain = true;
#pragma omp parallel for num_threads(body->threads) schedule(dynamic) reduction(&& : plain)
    for (size_t i = 0; i < body->count; i++) plain = plain && count_rows(body, body->pieces + i);
    return plain;
}

void csv_plain_take(const csv_body_t *body, const csv_piece_t *piece) {
    char *text = body->text;
    const char delimiter = body->table->delimiter;
    const size_t end = piece->end;
    table_row_t *rows = body->table->row + piece->first_row;
    for (size_t row = 0, at = piece->first; row < piece->rows; row++) {
        rows[row] = table_row_at(at, piece->first_line + row);
        at = (size_t)((const char *)memchr(text + at, '\n', end - at) - text) + 1;
    }
    for (size_t at = piece->first; at < end; at++) {
        uint8_t ends = (text[at] == delimiter) | (text[at] == '\r') | (text[at] == '\n');
        text[at] = (char)(ends ? '\0' : text[at]);
    }
}
