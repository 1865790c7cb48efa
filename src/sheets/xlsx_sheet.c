#include "sheets/xlsx_sheet.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "base/real.h"
#include "io/xml.h"
#include "sheets/cell_format.h"
#include "table/table.h"

enum { ROW_DEPTH = 3, CELL_DEPTH = 4 }; /* worksheet, sheetData, row, c */

typedef enum { STORED_NUMBER, STORED_SHARED, STORED_TRUTH, STORED_DATE, STORED_TEXT } stored_type_t;

typedef struct {
    workbook_t *book;
    const xlsx_common_t *common;
    size_t most_text; /* bytes that the workbook's texts may reach */
    uint64_t row;
    bool in_row, in_cell, in_value;

    /* Of the open cell. */
    uint32_t column;
    stored_type_t type;
    const char *format;
    bool has_formula;
    rich_text_t stored;
    buffer_t shown;
} xlsx_reading_t;

static void open_row(xlsx_reading_t *reading, const xml_element_t *element) {
    uint64_t number = strtoull(xml_attribute(element, "r"), NULL, 10);
    reading->row = number ? number : reading->row + 1;
    reading->column = 0;
    reading->in_row = true;
    workbook_open_row(reading->book, reading->row, 1, xml_flag(element, "hidden"));
}

static stored_type_t type_of(const char *name) {
    if (!*name || strcmp(name, "n") == 0) return STORED_NUMBER;
    if (strcmp(name, "s") == 0) return STORED_SHARED;
    if (strcmp(name, "b") == 0) return STORED_TRUTH;
    return strcmp(name, "d") == 0 ? STORED_DATE : STORED_TEXT;
}

/* A cell without a name such as AB12 follows the one before it. */
static void open_cell(xlsx_reading_t *reading, const xml_element_t *element) {
    uint32_t count = 0;
    for (const char *at = xml_attribute(element, "r"); *at >= 'A' && count <= MAX_COLUMNS; at++)
        count = 26 * count + (uint32_t)(*at & 0x1f);
    if (count) reading->column = count - 1;
    reading->type = type_of(xml_attribute(element, "t"));
    reading->format =
        xlsx_format_of(&reading->common->styles, strtoull(xml_attribute(element, "s"), NULL, 10));
    reading->has_formula = false;
    reading->in_cell = true;
    buffer_clear(&reading->stored.text);
    buffer_clear(&reading->shown);
}

static bool start_element(void *user, const xml_element_t *element) {
    xlsx_reading_t *reading = user;
    if (element->depth == ROW_DEPTH && xml_is(element, "row")) open_row(reading, element);
    if (element->depth == CELL_DEPTH && reading->in_row && xml_is(element, "c")) open_cell(reading, element);
    if (!reading->in_cell) return true;
    reading->has_formula |= xml_is(element, "f");
    reading->in_value = xml_is(element, "v");
    if (xml_is(element, "is")) buffer_clear(&reading->stored.text);
    rich_text_start(&reading->stored, element);
    return true;
}

static bool take_text(void *user, const char *piece, size_t length) {
    xlsx_reading_t *reading = user;
    if (reading->in_value) return workbook_gather(reading->book, &reading->stored.text, piece, length);
    return rich_text_add(&reading->stored, reading->book, piece, length);
}

/* A format may pad what it shows with blanks. */
static bool keep_shown(xlsx_reading_t *reading, sheet_cell_t *cell) {
    buffer_t *shown = &reading->shown;
    if (shown->failed) return false;
    if (reading->book->texts.size > reading->most_text)
        return workbook_refuse(reading->book,
                               "the cells' formats expand them past the limit for an archive of this size");
    while (shown->size && shown->bytes[shown->size - 1] == ' ') shown->bytes[--shown->size] = '\0';
    const char *text = buffer_text(shown);
    return workbook_keep_text(reading->book, text + strspn(text, " "), cell);
}

static bool make_number(xlsx_reading_t *reading, double value, sheet_cell_t *cell) {
    bool is_date = cell_format_number(&reading->shown, reading->format, value, reading->common->from_1904);
    cell->content = is_date ? CONTENT_TEXT : CONTENT_NUMBER;
    cell->value = value;
    return keep_shown(reading, cell);
}

static bool make_shared(xlsx_reading_t *reading, const char *stored, sheet_cell_t *cell) {
    const shared_texts_t *shared = &reading->common->shared;
    uint64_t number = strtoull(stored, NULL, 10);
    if (number >= shared->count)
        return workbook_refuse(reading->book,
                               "the workbook is damaged: a cell refers to a text that it does not have");
    *cell = shared->cells[number];
    if (!cell_format_text(&reading->shown, reading->format, workbook_text(reading->book, cell->shown)))
        return true;
    return keep_shown(reading, cell);
}

/* Strict workbooks store a date as ISO 8601 has it. */
static bool parse_date(const char *text, bool from_1904, double *days) {
    struct tm calendar = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &calendar);
    if (rest && *rest == 'T') rest = strptime(rest, "T%H:%M:%S", &calendar);
    if (!rest) return false;
    double fraction = 0;
    if (*rest == '.' && !real_parse(rest, 1 + strspn(rest + 1, "0123456789"), &fraction)) return false;
    double days_to_1970 = from_1904 ? 24107 : 25569;
    *days = ((double)timegm(&calendar) + fraction) / 86400 + days_to_1970;
    return *days > 61 && (from_1904 || *days < 2958466);
}

static bool make_cell(xlsx_reading_t *reading, sheet_cell_t *cell) {
    const char *stored = xlsx_unescape(&reading->stored.text);
    const char *trimmed = stored + strspn(stored, " \t\r\n");
    double value = 0;
    if (reading->type == STORED_SHARED) return make_shared(reading, stored, cell);
    if (reading->type == STORED_TRUTH) {
        cell->content = CONTENT_TRUTH;
        cell->value = *trimmed == '1' || *trimmed == 't';
        return workbook_keep_text(reading->book, cell->value > 0 ? "TRUE" : "FALSE", cell);
    }
    if (reading->type == STORED_NUMBER && real_parse(trimmed, strcspn(trimmed, " \t\r\n"), &value) &&
        isfinite(value))
        return make_number(reading, value, cell);
    if (reading->type == STORED_DATE && parse_date(trimmed, reading->common->from_1904, &value))
        return make_number(reading, value, cell);
    if (cell_format_text(&reading->shown, reading->format, stored)) return keep_shown(reading, cell);
    return workbook_keep_text(reading->book, stored, cell);
}

static bool close_cell(xlsx_reading_t *reading) {
    uint32_t column = reading->column;
    reading->column += column < MAX_COLUMNS;
    reading->in_cell = false;
    if (!reading->stored.text.size) {
        if (reading->has_formula && reading->type == STORED_NUMBER) workbook_note_uncomputed(reading->book);
        return true;
    }
    sheet_cell_t cell = {.content = CONTENT_TEXT};
    if (!make_cell(reading, &cell)) return false;
    cell.column = column;
    cell.copies = 1;
    return workbook_add_cell(reading->book, cell);
}

static bool end_element(void *user, const xml_element_t *element) {
    xlsx_reading_t *reading = user;
    reading->in_value = false;
    rich_text_end(&reading->stored, element);
    if (element->depth == CELL_DEPTH && reading->in_cell) return close_cell(reading);
    if (element->depth != ROW_DEPTH || !reading->in_row) return true;
    reading->in_row = false;
    return workbook_close_row(reading->book);
}

bool xlsx_sheet_read(workbook_t *book, const xlsx_common_t *common, archive_t *archive, size_t member) {
    xlsx_reading_t reading = {.book = book, .common = common, .most_text = archive->limit};
    xml_handler_t handler = {.user = &reading, .start = start_element, .end = end_element, .text = take_text};
    bool ok = archive_parse_xml(archive, member, &handler, book->fault);
    buffer_free(&reading.stored.text);
    buffer_free(&reading.shown);
    return ok;
}
