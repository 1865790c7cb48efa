#include "sheets/sheet_table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/real.h"
#include "io/angle.h"

#define DIGITS "0123456789"

enum { SEEN_TEXT = 1, SEEN_TRUTH = 2, SEEN_WHOLE = 4, SEEN_REAL = 8 };

/* A cell in the three forms of table.h. */
typedef struct {
    const char *value, *shown;
    char number[REAL_TEXT];
    int seen;
} cell_forms_t;

/* Whether the shown digits are the number's own, and not those of a unit such as m2. */
static bool has_only_own_digits(const char *shown, double value) {
    double whole = 0;
    for (; *shown && !strchr(".,", *shown); shown++)
        if (is_digit(*shown)) whole = 10 * whole + (*shown - '0');
    return fabs(whole - fabs(value)) < 1;
}

static bool is_all_digits(const char *text) {
    return !text[strspn(text, DIGITS)];
}

/* Whether the format makes something else of the digits: 00501, 555-0100, 47°22'40" or 47 22 40. */
static bool is_code(const char *shown, double value) {
    if (shown[0] == '0' && shown[1] && is_all_digits(shown)) return true;
    const char *gap = shown + strcspn(shown, DIGITS);
    gap += strspn(gap, DIGITS);
    const char *next = gap + strcspn(gap, DIGITS);
    if (!*next || strchr(".,/Ee", *gap) || !has_only_own_digits(shown, value)) return false;
    bool parts_thousands = strspn(next, DIGITS) == 3 && !memchr(gap, '-', (size_t)(next - gap));
    return !parts_thousands;
}

/* A format such as 0.00"°W" shows a hemisphere that the value lacks. */
static double signed_as_shown(double value, const char *shown) {
    double degrees = 0;
    char hemisphere = '\0';
    bool is_angle = strstr(shown, "\u00b0") && angle_parse(shown, &degrees, &hemisphere);
    return is_angle && degrees < 0 ? -fabs(value) : value;
}

static void take_number(cell_forms_t *forms, double value) {
    bool is_text = is_code(forms->shown, value);
    bool is_angle =
        is_text && !is_all_digits(forms->shown) && angle_parse(forms->shown, &(double){0}, &(char){0});
    if (is_angle) return;
    real_format(signed_as_shown(value, forms->shown), forms->number);
    if (is_text) return;
    forms->value = forms->number;
    forms->seen = strpbrk(forms->number, ".e") ? SEEN_REAL : SEEN_WHOLE;
}

/* `cell` is NULL for an empty one. */
static void forms_of(cell_forms_t *forms, const workbook_t *book, const sheet_cell_t *cell) {
    forms->shown = cell ? workbook_text(book, cell->shown) : "";
    forms->value = forms->shown;
    forms->seen = cell ? SEEN_TEXT : 0;
    *forms->number = '\0';
    if (cell && cell->content == CONTENT_NUMBER) take_number(forms, cell->value);
    if (cell && cell->content == CONTENT_TRUTH) {
        forms->value = cell->value > 0 ? "true" : "false";
        forms->seen = SEEN_TRUTH;
    }
}

/* Puts each of the row's cells, or NULL, at its column. */
static void spread(const workbook_t *book, const sheet_row_t *row, uint32_t columns,
                   const sheet_cell_t **cells) {
    for (uint32_t column = 0; column < columns; column++) cells[column] = NULL;
    for (const sheet_cell_t *cell = book->cells + row->first_cell; cell < book->cells + row->end_cell; cell++)
        for (uint32_t copy = 0; copy < cell->copies; copy++) cells[cell->column + copy] = cell;
}

static uint32_t width_of(const workbook_t *book, const sheet_row_t *row) {
    const sheet_cell_t *last = book->cells + row->end_cell - 1;
    return last->column + last->copies;
}

/* Only so much of a name as could make it a known one. */
bool sheet_row_as_header(table_t *table, const workbook_t *book, const sheet_row_t *row) {
    enum { LONGEST_NAME = 255 };
    *table = (table_t){.path = book->path, .header_line = row->number};
    for (const sheet_cell_t *cell = book->cells + row->first_cell; cell < book->cells + row->end_cell;
         cell++) {
        for (; table->columns < cell->column + cell->copies; table->columns++) {
            bool is_wanted = table->columns == cell->column && cell->length <= LONGEST_NAME;
            if (!table_add_cell(table, workbook_text(book, cell->shown), is_wanted ? cell->length : 0,
                                book->fault))
                return false;
        }
    }
    return true;
}

/* Repeated cells and shared texts let a small file stand for a vast table. */
static bool check_size(const table_t *table, const workbook_t *book, sheet_range_t range, size_t limit) {
    enum { CELL_OVERHEAD = 4 }; /* its kind, and the ends of its three forms */
    double size = 0;
    for (const sheet_row_t *row = range.header; row < range.end; row++) {
        double row_size = (double)table->columns * CELL_OVERHEAD + sizeof(table_row_t);
        for (size_t i = row->first_cell; i < row->end_cell; i++)
            row_size += (double)book->cells[i].length * book->cells[i].copies;
        size += row_size * row->copies;
        if (size > (double)limit)
            return FAIL(book->fault, PLACARD_BAD_INPUT,
                        "%s:%u: the sheet expands past the limit of %zu MB for a file of this size",
                        book->path, row->number, limit >> 20);
    }
    return true;
}

static bool add_names(table_t *table, const workbook_t *book, const sheet_cell_t *const *cells,
                      bool by_number) {
    for (uint32_t column = 0; column < table->columns; column++) {
        char made_up[32];
        snprintf(made_up, sizeof made_up, by_number ? "column_%u" : "Field%u", column + 1);
        const char *name = cells[column] && !by_number ? workbook_text(book, cells[column]->shown) : made_up;
        if (!table_add_cell(table, name, strlen(name), book->fault)) return false;
    }
    return true;
}

static bool add_row(table_t *table, const cell_forms_t *forms, size_t line, fault_t *fault) {
    bool ok = table_add_row(table, line, fault);
    for (uint32_t column = 0; ok && column < table->columns; column++) {
        const cell_forms_t *cell = forms + column;
        cell_kind_t kind = !cell->seen ? CELL_NULL : cell->seen == SEEN_TEXT ? CELL_TEXT : CELL_LITERAL;
        ok = table_add_typed_cell(table, cell->value, strlen(cell->value), kind, fault);
    }
    for (uint32_t column = 0; ok && column < table->columns; column++)
        ok = table_add_cell(table, forms[column].number, strlen(forms[column].number), fault);
    for (uint32_t column = 0; ok && column < table->columns; column++) {
        const char *shown =
            *forms[column].number || forms[column].seen == SEEN_TRUTH ? forms[column].shown : "";
        ok = table_add_cell(table, shown, strlen(shown), fault);
    }
    return ok;
}

static int type_for(int seen) {
    if (seen == SEEN_WHOLE) return FIELD_WHOLE;
    if (seen == SEEN_TRUTH) return FIELD_BOOLEAN;
    return seen && !(seen & ~(SEEN_WHOLE | SEEN_REAL)) ? FIELD_REAL : FIELD_TEXT;
}

static bool add_rows(table_t *table, int *types, const workbook_t *book, sheet_range_t range,
                     pool_t *scratch) {
    const sheet_cell_t **cells = POOL_ARRAY(scratch, const sheet_cell_t *, table->columns);
    cell_forms_t *forms = POOL_ARRAY(scratch, cell_forms_t, table->columns);
    int *seen = POOL_ARRAY(scratch, int, table->columns);
    if (scratch->failed) return false;
    spread(book, range.header, table->columns, cells);
    if (!add_names(table, book, cells, range.header_is_data)) return false;
    for (const sheet_row_t *row = range.header + !range.header_is_data; row < range.end; row++) {
        spread(book, row, table->columns, cells);
        for (uint32_t column = 0; column < table->columns; column++) {
            forms_of(forms + column, book, cells[column]);
            seen[column] |= forms[column].seen;
        }
        for (uint32_t copy = 0; copy < row->copies; copy++)
            if (!add_row(table, forms, (size_t)row->number + copy, book->fault)) return false;
    }
    for (uint32_t column = 0; column < table->columns; column++) {
        if (types) types[column] = type_for(seen[column]);
        if (type_for(seen[column]) == FIELD_TEXT) table_make_text(table, column);
    }
    return true;
}

bool sheet_as_table(table_t *table, int *types, const workbook_t *book, sheet_range_t range, size_t limit) {
    *table = (table_t){
        .path = book->path, .header_line = range.header->number, .is_typed = true, .is_sheet = true};
    for (const sheet_row_t *row = range.header; row < range.end; row++)
        if (width_of(book, row) > table->columns) table->columns = width_of(book, row);
    pool_t scratch = {0};
    bool ok = check_size(table, book, range, limit) && add_rows(table, types, book, range, &scratch);
    pool_release(&scratch);
    return ok;
}
