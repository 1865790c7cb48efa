#include "sheets/xlsx_text.h"

#include <stdlib.h>

#include "base/memory.h"
#include "io/xml.h"

enum { ESCAPE_LENGTH = 7, NO_ESCAPE = -1, REPLACEMENT = 0xfffd };

typedef struct {
    shared_texts_t *shared;
    workbook_t *book;
    rich_text_t rich;
} shared_reading_t;

void rich_text_start(rich_text_t *rich, const xml_element_t *element) {
    if (xml_is(element, "rPh")) rich->in_guide = true;
    if (xml_is(element, "t")) rich->in_run = !rich->in_guide;
}

void rich_text_end(rich_text_t *rich, const xml_element_t *element) {
    if (xml_is(element, "rPh")) rich->in_guide = false;
    rich->in_run = false;
}

bool rich_text_add(rich_text_t *rich, const workbook_t *book, const char *piece, size_t length) {
    return !rich->in_run || workbook_gather(book, &rich->text, piece, length);
}

static long escape_at(const char *at) {
    if (at[0] != '_' || at[1] != 'x') return NO_ESCAPE;
    if (strspn(at + 2, "0123456789abcdefABCDEF") != 4 || at[6] != '_') return NO_ESCAPE;
    return strtol(at + 2, NULL, 16);
}

static char *put_utf8(char *at, long code) {
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *at++ = (char)(leads[more] | code >> 6 * more);
    while (more--) *at++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return at;
}

/* An escape holds a unit of UTF-16, so a rare character takes two. */
static long take_character(const char **at) {
    long unit = escape_at(*at);
    *at += ESCAPE_LENGTH;
    if (unit < 0xd800 || unit > 0xdfff) return unit;
    long second = escape_at(*at);
    if (unit >= 0xdc00 || second < 0xdc00 || second > 0xdfff) return REPLACEMENT;
    *at += ESCAPE_LENGTH;
    return 0x10000 + ((unit - 0xd800) << 10) + (second - 0xdc00);
}

const char *xlsx_unescape(buffer_t *text) {
    if (!text->size) return "";
    char *kept = text->bytes;
    for (const char *at = text->bytes; *at;) {
        if (escape_at(at) == NO_ESCAPE) {
            *kept++ = *at++;
            continue;
        }
        long code = take_character(&at);
        if (code) kept = put_utf8(kept, code);
    }
    *kept = '\0';
    text->size = (size_t)(kept - text->bytes);
    return text->bytes;
}

static bool start_element(void *user, const xml_element_t *element) {
    rich_text_start(&((shared_reading_t *)user)->rich, element);
    return true;
}

static bool take_text(void *user, const char *piece, size_t length) {
    shared_reading_t *reading = user;
    return rich_text_add(&reading->rich, reading->book, piece, length);
}

static bool end_element(void *user, const xml_element_t *element) {
    shared_reading_t *reading = user;
    shared_texts_t *shared = reading->shared;
    rich_text_end(&reading->rich, element);
    if (!xml_is(element, "si")) return true;
    sheet_cell_t cell = {.content = CONTENT_TEXT};
    if (!workbook_keep_text(reading->book, xlsx_unescape(&reading->rich.text), &cell)) return false;
    buffer_clear(&reading->rich.text);
    if (!array_reserve(&shared->cells, &shared->room, shared->count + 1, sizeof cell)) return false;
    shared->cells[shared->count++] = cell;
    return true;
}

bool shared_texts_read(shared_texts_t *shared, workbook_t *book, archive_t *archive, size_t member) {
    shared_reading_t reading = {.shared = shared, .book = book};
    xml_handler_t handler = {.user = &reading, .start = start_element, .end = end_element, .text = take_text};
    bool ok = archive_parse_xml(archive, member, &handler, book->fault);
    buffer_free(&reading.rich.text);
    return ok;
}
