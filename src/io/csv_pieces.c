#include "io/csv_pieces.h"

#include <stdlib.h>

#include "io/csv_plain.h"
#include "io/csv_quoted.h"
#include "model/graph.h"

enum { PIECE_BYTES = 1 << 18 };

static bool cut_pieces(csv_body_t *body, size_t first, size_t end) {
    body->pieces = malloc(((end - first) / PIECE_BYTES + 1) * sizeof *body->pieces);
    if (!body->pieces) return false;
    while (first < end) {
        size_t least = first + PIECE_BYTES;
        const char *feed = least < end ? memchr(body->text + least, '\n', end - least) : NULL;
        size_t next = feed ? (size_t)(feed - body->text) + 1 : end;
        body->pieces[body->count++] = (csv_piece_t){.first = first, .end = next};
        first = next;
    }
    return true;
}

/* Returns the number of all rows. */
static size_t number_pieces(const csv_body_t *body, size_t line) {
    size_t row = 0;
    for (csv_piece_t *piece = body->pieces; piece < body->pieces + body->count; piece++) {
        piece->first_row = row;
        piece->first_line = line;
        row += piece->rows;
        line += piece->lines;
    }
    return row;
}

/* A piece has far fewer lines than a row has room for, so its first row's line tells those of the others. */
static bool mark_lines(table_t *table, const csv_piece_t *piece) {
    bool crosses = (piece->first_line & ROW_LINE_MASK) + piece->lines > ROW_LINE_MASK;
    size_t end = piece->first_row + (crosses ? piece->rows : piece->rows > 0);
    for (size_t row = piece->first_row; row < end; row++) {
        size_t further = (size_t)((table->row[row].bits - piece->first_line) & ROW_LINE_MASK);
        if (!table_mark_line(table, (uint32_t)row, piece->first_line + further)) return false;
    }
    return true;
}

static bool take_rows(const csv_body_t *body, size_t rows, bool is_plain) {
    table_t *table = body->table;
    if (!array_reserve(&table->row, &table->row_room, rows, sizeof *table->row)) return false;
    memory_prefer_huge_pages(table->row, rows * sizeof *table->row);
#pragma omp parallel for num_threads(body->threads) schedule(dynamic)
    for (size_t i = 0; i < body->count; i++)
        (is_plain ? csv_plain_take : csv_quoted_take)(body, body->pieces + i);
    table->rows = (uint32_t)rows;
    for (size_t i = 0; i < body->count; i++)
        if (!mark_lines(table, body->pieces + i)) return false;
    return true;
}

static bool take_pieces(csv_body_t *body, size_t line, bool *taken) {
    bool is_plain = !lockstep_any(body->lockstep, !csv_plain_count(body));
    bool fits = is_plain;
    if (!is_plain && !csv_quoted_count(body, &fits)) return false;
    size_t rows = fits ? number_pieces(body, line) : 0;
    *taken = !lockstep_any(body->lockstep, !fits || rows > MAX_CANDIDATES);
    return !*taken || take_rows(body, rows, is_plain);
}

bool csv_take_in_place(csv_body_t *body, source_t *source, size_t offset, size_t line, bool *taken) {
    table_t *table = body->table;
    *taken = false;
    bool has_room = offset > 0 && table->size <= offset && source->text[offset - 1] == '\n';
    if (lockstep_any(body->lockstep, !has_room || !table_can_hold(source->size))) return true;
    body->text = source->text;
    if (source->size - offset <= PIECE_BYTES) body->threads = 1;
    bool ok = cut_pieces(body, offset, source->size) && take_pieces(body, line, taken);
    free(body->pieces);
    if (!ok || !*taken) return ok;
    memcpy(source->text, table->text, table->size);
    free(table->text);
    table->text = source->text;
    table->size = table->text_room = source->size + 1;
    source->text = NULL;
    return true;
}
