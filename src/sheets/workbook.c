#include "sheets/workbook.h"

#include <stdlib.h>
#include <string.h>

#include "table/table.h"

void workbook_free(workbook_t *book) {
    buffer_free(&book->texts);
    free(book->sheets);
    free(book->rows);
    free(book->cells);
    *book = (workbook_t){0};
}

bool workbook_refuse(const workbook_t *book, const char *cause) {
    return FAIL(book->fault, PLACARD_BAD_INPUT, "%s:%u: %s", book->path,
                book->open_row.number ? book->open_row.number : 1, cause);
}

static bool grow(const workbook_t *book, void *array, size_t *room, size_t needed, size_t size) {
    return needed <= *room || (memory_check(2 * needed * size, book->path, book->fault) &&
                               array_reserve(array, room, needed, size));
}

bool workbook_keep_text(workbook_t *book, const char *text, sheet_cell_t *cell) {
    buffer_t *texts = &book->texts;
    if (!grow(book, &texts->bytes, &texts->room, texts->size + strlen(text) + 2, 1)) return false;
    cell->shown = texts->size;
    for (; *text; text++) {
        if (text[0] == '\r' && text[1] == '\n') continue;
        texts->bytes[texts->size++] = (char)(*text == '\r' ? '\n' : *text);
    }
    cell->length = (uint32_t)(texts->size - cell->shown);
    texts->bytes[texts->size++] = '\0';
    return true;
}

bool workbook_gather(const workbook_t *book, buffer_t *text, const char *piece, size_t length) {
    if (text->size + length > MAX_CELL)
        return workbook_refuse(book, "a cell is longer than the limit of 1 MB");
    buffer_add(text, piece, length);
    return !text->failed;
}

bool workbook_add_sheet(workbook_t *book, const char *name, bool is_hidden) {
    book->open_row = (sheet_row_t){.first_cell = book->cell_count};
    if (book->sheet_count == MAX_SHEETS)
        return workbook_refuse(book, "there are more sheets than the limit of 4096");
    sheet_cell_t kept;
    if (!workbook_keep_text(book, name, &kept)) return false;
    if (!grow(book, &book->sheets, &book->sheet_room, book->sheet_count + 1, sizeof *book->sheets))
        return false;
    book->sheets[book->sheet_count++] = (sheet_t){
        .name = kept.shown, .first_row = book->row_count, .end_row = book->row_count, .is_hidden = is_hidden};
    return true;
}

static uint32_t capped(uint64_t rows) {
    return rows > MAX_SHEET_ROWS ? MAX_SHEET_ROWS + 1 : (uint32_t)rows;
}

void workbook_open_row(workbook_t *book, uint64_t number, uint64_t copies, bool is_hidden) {
    book->open_row = (sheet_row_t){.first_cell = book->cell_count,
                                   .number = capped(number),
                                   .copies = capped(copies),
                                   .is_hidden = is_hidden};
}

static bool is_blank(const workbook_t *book, sheet_cell_t cell) {
    enum { LONGEST = 256 }; /* many cells may share one long text */
    return cell.content == CONTENT_TEXT && cell.length <= LONGEST &&
           strspn(workbook_text(book, cell.shown), " \t\n") == cell.length;
}

bool workbook_add_cell(workbook_t *book, sheet_cell_t cell) {
    if (is_blank(book, cell)) return true;
    if ((uint64_t)cell.column + cell.copies > MAX_COLUMNS)
        return workbook_refuse(book, "there are more columns than the limit of 16384");
    if (book->cell_count > book->open_row.first_cell) {
        const sheet_cell_t *last = book->cells + book->cell_count - 1;
        if (cell.column < last->column + last->copies)
            return workbook_refuse(book, "the sheet is damaged: this row's cells are out of order");
    }
    if (!grow(book, &book->cells, &book->cell_room, book->cell_count + 1, sizeof *book->cells)) return false;
    book->cells[book->cell_count++] = cell;
    return true;
}

bool workbook_close_row(workbook_t *book) {
    sheet_row_t row = book->open_row;
    row.end_cell = book->cell_count;
    if (row.first_cell == row.end_cell) return true;
    if (row.number + row.copies - 1 > MAX_SHEET_ROWS)
        return workbook_refuse(book, "there are more rows than the limit of 16777216");
    if (!grow(book, &book->rows, &book->row_room, book->row_count + 1, sizeof *book->rows)) return false;
    book->rows[book->row_count++] = row;
    book->sheets[book->sheet_count - 1].end_row = book->row_count;
    return true;
}

void workbook_note_uncomputed(workbook_t *book) {
    sheet_t *sheet = book->sheets + book->sheet_count - 1;
    if (!sheet->uncomputed_row) sheet->uncomputed_row = book->open_row.number;
}
