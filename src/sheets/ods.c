#include "sheets/ods.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

#include "base/real.h"
#include "io/table_number.h"
#include "io/xml.h"
#include "sheets/show_number.h"
#include "table/table.h"

/* Each depth is that of the open element of its kind, or 0. */
typedef struct {
    workbook_t *book;
    size_t most_text;      /* bytes that the workbook's texts may reach */
    json_t *hidden_styles; /* of sheets, as a set of names */
    buffer_t style;        /* the name of the last one */
    int sheet_depth, row_depth, cell_depth, paragraph_depth;
    int ignored_depth; /* of a comment or the like */
    uint64_t next_row;
    uint32_t next_column;

    /* Of the open cell. */
    sheet_cell_t cell;
    buffer_t shown;
    buffer_t stored; /* its value as text, for a cell without paragraphs */
    size_t paragraphs;
    bool has_formula;
} ods_reading_t;

size_t ods_find_content(const archive_t *archive) {
    return archive_find(archive, "content.xml");
}

static uint32_t count_in(const xml_element_t *element, const char *attribute) {
    uint64_t count = strtoull(xml_attribute(element, attribute), NULL, 10);
    if (count > MAX_SHEET_ROWS) return MAX_SHEET_ROWS + 1;
    return count ? (uint32_t)count : 1;
}

static bool note_style(ods_reading_t *reading, const xml_element_t *element) {
    if (xml_is(element, "style")) {
        buffer_clear(&reading->style);
        buffer_add_text(&reading->style, xml_attribute(element, "name"));
        return !reading->style.failed;
    }
    if (!xml_is(element, "table-properties") || strcmp(xml_attribute(element, "display"), "false") != 0)
        return true;
    return json_object_set_new(reading->hidden_styles, buffer_text(&reading->style), json_true()) == 0;
}

static bool open_sheet(ods_reading_t *reading, const xml_element_t *element) {
    reading->sheet_depth = element->depth;
    reading->next_row = 1;
    bool is_hidden = json_object_get(reading->hidden_styles, xml_attribute(element, "style-name")) != NULL;
    return workbook_add_sheet(reading->book, xml_attribute(element, "name"), is_hidden);
}

static void open_row(ods_reading_t *reading, const xml_element_t *element) {
    const char *visibility = xml_attribute(element, "visibility");
    uint32_t copies = count_in(element, "number-rows-repeated");
    workbook_open_row(reading->book, reading->next_row, copies,
                      *visibility && strcmp(visibility, "visible") != 0);
    reading->row_depth = element->depth;
    reading->next_row += copies;
    reading->next_column = 0;
}

/* PT47H22M40S becomes 47:22:40. */
static void put_duration(buffer_t *text, const char *duration) {
    for (; *duration; duration++) {
        if (*duration == 'H' || *duration == 'M') buffer_add_char(text, ':');
        if (*duration <= '9') buffer_add_char(text, *duration);
    }
}

static void take_value(ods_reading_t *reading, const xml_element_t *element) {
    sheet_cell_t *cell = &reading->cell;
    const char *type = xml_attribute(element, "value-type");
    const char *number = xml_attribute(element, "value");
    bool is_number =
        strcmp(type, "float") == 0 || strcmp(type, "percentage") == 0 || strcmp(type, "currency") == 0;
    if (is_number && real_parse(number, strlen(number), &cell->value) && isfinite(cell->value)) {
        cell->content = CONTENT_NUMBER;
    } else if (strcmp(type, "boolean") == 0) {
        cell->content = CONTENT_TRUTH;
        cell->value = xml_flag(element, "boolean-value");
        buffer_add_text(&reading->stored, cell->value > 0 ? "TRUE" : "FALSE");
    } else if (strcmp(type, "time") == 0) {
        put_duration(&reading->stored, xml_attribute(element, "time-value"));
    } else {
        buffer_add_text(&reading->stored,
                        xml_attribute(element, strcmp(type, "date") == 0 ? "date-value" : "string-value"));
    }
    reading->has_formula = !*type && *xml_attribute(element, "formula");
}

/* A cell that a merged one covers is not seen, whatever it holds. */
static void open_cell(ods_reading_t *reading, const xml_element_t *element) {
    uint32_t copies = count_in(element, "number-columns-repeated");
    reading->cell = (sheet_cell_t){.content = CONTENT_TEXT, .column = reading->next_column, .copies = copies};
    if (reading->next_column <= MAX_COLUMNS) reading->next_column += copies;
    if (xml_is(element, "covered-table-cell")) {
        reading->ignored_depth = element->depth;
        return;
    }
    reading->cell_depth = element->depth;
    reading->paragraphs = 0;
    buffer_clear(&reading->shown);
    buffer_clear(&reading->stored);
    take_value(reading, element);
}

static bool add_text(ods_reading_t *reading, const char *text) {
    return workbook_gather(reading->book, &reading->shown, text, strlen(text));
}

static bool add_blanks(ods_reading_t *reading, size_t count) {
    char blanks[1024];
    memset(blanks, ' ', sizeof blanks);
    while (count) {
        size_t length = count < sizeof blanks ? count : sizeof blanks;
        if (!workbook_gather(reading->book, &reading->shown, blanks, length)) return false;
        count -= length;
    }
    return true;
}

/* Only paragraphs show in a cell, and in them only runs, links and the base of a phonetic guide. */
static bool start_in_cell(ods_reading_t *reading, const xml_element_t *element) {
    if (!reading->paragraph_depth && (xml_is(element, "p") || xml_is(element, "h"))) {
        reading->paragraph_depth = element->depth;
        reading->paragraphs++;
        return reading->paragraphs == 1 || add_text(reading, "\n");
    }
    bool is_unseen = xml_is(element, "annotation") || xml_is(element, "ruby-text") ||
                     xml_is(element, "note") || xml_is(element, "frame");
    if (is_unseen || !reading->paragraph_depth) {
        reading->ignored_depth = element->depth;
        return true;
    }
    if (xml_is(element, "s")) return add_blanks(reading, count_in(element, "c"));
    if (xml_is(element, "tab")) return add_text(reading, "\t");
    return !xml_is(element, "line-break") || add_text(reading, "\n");
}

static bool start_element(void *user, const xml_element_t *element) {
    ods_reading_t *reading = user;
    if (reading->ignored_depth) return true;
    if (reading->cell_depth) return start_in_cell(reading, element);
    if (reading->row_depth) {
        if (xml_is(element, "table-cell") || xml_is(element, "covered-table-cell"))
            open_cell(reading, element);
    } else if (xml_is(element, "shapes") || xml_is(element, "dde-links") || xml_is(element, "text")) {
        reading->ignored_depth = element->depth; /* these may hold tables that are no sheets */
    } else if (reading->sheet_depth) {
        if (xml_is(element, "table-row")) open_row(reading, element);
    } else {
        return xml_is(element, "table") ? open_sheet(reading, element) : note_style(reading, element);
    }
    return true;
}

static bool take_text(void *user, const char *piece, size_t length) {
    ods_reading_t *reading = user;
    if (!reading->paragraph_depth || reading->ignored_depth) return true;
    return workbook_gather(reading->book, &reading->shown, piece, length);
}

static bool close_cell(ods_reading_t *reading) {
    sheet_cell_t *cell = &reading->cell;
    buffer_t *shown = &reading->shown;
    reading->cell_depth = 0;
    if (reading->stored.failed) return false;
    if (!reading->paragraphs && cell->content == CONTENT_NUMBER) show_general(shown, cell->value);
    if (!reading->paragraphs && !add_text(reading, buffer_text(&reading->stored))) return false;
    if (reading->has_formula && !reading->paragraphs) workbook_note_uncomputed(reading->book);
    bool is_error = *buffer_text(shown) == '#' && cell_is_missing(buffer_text(shown));
    if (is_error) cell->content = CONTENT_TEXT; /* some programs store it as the number 0 */
    if (!shown->size && cell->content == CONTENT_TEXT) return true;
    if (reading->book->texts.size > reading->most_text)
        return workbook_refuse(reading->book,
                               "the cells' blanks expand them past the limit for an archive of this size");
    return workbook_keep_text(reading->book, buffer_text(shown), cell) &&
           workbook_add_cell(reading->book, *cell);
}

static bool end_element(void *user, const xml_element_t *element) {
    ods_reading_t *reading = user;
    if (element->depth == reading->ignored_depth) reading->ignored_depth = 0;
    if (element->depth == reading->paragraph_depth) reading->paragraph_depth = 0;
    if (element->depth == reading->sheet_depth) reading->sheet_depth = 0;
    if (element->depth == reading->cell_depth) return close_cell(reading);
    if (element->depth != reading->row_depth) return true;
    reading->row_depth = 0;
    return workbook_close_row(reading->book);
}

bool ods_read(workbook_t *book, archive_t *archive) {
    ods_reading_t reading = {.book = book, .most_text = archive->limit, .hidden_styles = json_object()};
    xml_handler_t handler = {.user = &reading, .start = start_element, .end = end_element, .text = take_text};
    bool ok =
        reading.hidden_styles && archive_parse_xml(archive, ods_find_content(archive), &handler, book->fault);
    json_decref(reading.hidden_styles);
    buffer_free(&reading.style);
    buffer_free(&reading.shown);
    buffer_free(&reading.stored);
    return ok;
}
