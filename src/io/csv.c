#include "io/csv.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/bits.h"
#include "base/real.h"
#include "io/csv_pieces.h"
#include "io/csv_rows.h"

static size_t utf8_sequence(const uint8_t *at, size_t left) {
    size_t length = *at < 0x80 ? 1 : *at < 0xc2 ? 0 : *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : *at < 0xf5 ? 4 : 0;
    if (length < 2 || length > left) return length == 1;
    for (size_t i = 1; i < length; i++)
        if ((at[i] & 0xc0) != 0x80) return 0;
    bool overlong = (*at == 0xe0 && at[1] < 0xa0) || (*at == 0xf0 && at[1] < 0x90);
    return overlong || (*at == 0xed && at[1] > 0x9f) || (*at == 0xf4 && at[1] > 0x8f) ? 0 : length;
}

size_t utf8_valid_prefix(const char *text, size_t size) {
    size_t at = 0;
    for (size_t length = 1; at < size && length; at += length) {
        bool ascii = size - at >= 8 && !(word_at(text + at) & repeat_byte(0x80));
        length = ascii ? 8 : utf8_sequence((const uint8_t *)text + at, size - at);
    }
    return at;
}

bool utf8_or_code_page(source_t *source, bool *guessed, fault_t *fault) {
    size_t valid = utf8_valid_prefix(source->text, source->size), sequences = 0, strays = 0;
    if (valid == source->size) return true;
    for (size_t at = 0, length = 0; at < source->size; at += length ? length : 1) {
        length = utf8_sequence((const uint8_t *)source->text + at, source->size - at);
        sequences += length > 1;
        strays += length == 0;
    }
    /* A code page makes a valid sequence only by rare chance. */
    if (8 * sequences > strays)
        return FAIL(
            fault, PLACARD_BAD_INPUT,
            "%s:%zu: this line is not UTF-8, though others are; save the file as UTF-8, or give --encoding",
            source->path, source_line(source, valid));
    *guessed = true;
    return source_convert(source, "WINDOWS-1252", fault);
}

void csv_drop_end_marks(source_t *source) {
    while (source->size && (source->text[source->size - 1] == '\x1a' || !source->text[source->size - 1]))
        source->text[--source->size] = '\0';
}

static bool decode(source_t *source, csv_options_t *options, fault_t *fault) {
    if ((options->encoding && !source_convert(source, options->encoding, fault)) ||
        !source_decode(source, fault))
        return false;
    csv_drop_end_marks(source);
    if (strlen(source->text) < source->size)
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: there is a NUL byte; is this a text file?",
                    source->path, source_line(source, strlen(source->text)));
    return utf8_or_code_page(source, &options->guessed_encoding, fault);
}

static bool find_header(table_t *table, place_t *header, char *delimiter, csv_options_t *options) {
    const source_t *source = header->source;
    uint32_t most = 0, titles = 0;
    for (place_t place = *header; place.at < source->size && titles < HEADER_LINES; place.line++) {
        const char *text = source->text + place.at;
        size_t length = strcspn(text, "\r\n");
        bool counts =
            strspn(text, ",;\t| \"") < length && !(length == 5 && strncasecmp(text, "sep=", 4) == 0);
        for (const char *trial = ",;\t| "; counts && *trial; trial++) {
            fault_t fault = {0};
            place_t after = place;
            bool parsed = csv_parse_header(table, &after, &(dialect_t){.delimiter = *trial}, &fault),
                 passes = parsed && (*trial != ' ' || (!titles && most < 2)) &&
                          options->is_header(table, options->context);
            if (!parsed && fault.status == PLACARD_OK) return false;
            bool wider = table->columns > most && (*trial != ' ' || most < 2);
            if (passes || (!titles && (wider || *trial == ','))) {
                *header = place;
                *delimiter = *trial;
                most = table->columns;
            }
            if (passes) options->title_lines = titles;
            if (passes) return true;
        }
        titles += counts;
        place.at += length + 1 + (text[length] == '\r' && text[length + 1] == '\n');
    }
    return true;
}

/* NumPy, gnuplot and GMT write "# x y". If any of the first rows has a cell for it, the # is a column's name.
 */
static bool starts_with_mark(table_t *table, place_t place, char delimiter) {
    const char *text = place.source->text + place.at;
    if (text[0] != '#' || text[1] != delimiter || (delimiter != ' ' && delimiter != '\t')) return false;
    dialect_t dialect = {.delimiter = delimiter};
    if (!csv_parse_header(table, &place, &dialect, &(fault_t){0})) return false;
    uint32_t named = table->columns, most = 0;
    /* Between tabs, rows may leave out an empty last cell, and # may head their numbers. */
    if (place.at < place.source->size && strncmp(place.source->text + place.at, "1\t", 2) == 0) return false;
    for (int row = 0; row < HEADER_LINES && place.at < place.source->size; row++) {
        if (!csv_parse_header(table, &place, &dialect, &(fault_t){0})) return false;
        most = table->columns > most ? table->columns : most;
    }
    return most + 1 == named;
}

/* R's write.table names all columns but the first. It has blanks or tabs between cells, or quotes the names.
 */
static bool find_dialect(table_t *table, place_t place, char delimiter, const csv_options_t *options,
                         dialect_t *dialect, fault_t *fault) {
    *dialect = (dialect_t){.delimiter = delimiter};
    bool like_r = delimiter == ' ' || delimiter == '\t' || place.source->text[place.at] == '"';
    if (!csv_parse_header(table, &place, dialect, fault)) return false;
    uint32_t named = table->columns;
    dialect->has_no_header = options->is_data(table, options->context);
    if (dialect->has_no_header) return true;
    for (int row = 0; like_r && row < 3 && place.at < place.source->size; row++) {
        bool parsed = csv_parse_header(table, &place, &(dialect_t){.delimiter = delimiter}, &(fault_t){0});
        if (parsed && !table->columns) break;
        like_r = dialect->has_row_names =
            parsed && table->columns == named + 1 && *table_name(table, 0) && *table_name(table, named);
    }
    return true;
}

static bool read_rows(table_t *table, source_t *source, place_t header, csv_options_t *options,
                      fault_t *fault) {
    header.source = source;
    place_t rows = header;
    if (!csv_parse_header(table, &rows, &options->dialect, fault)) return false;
    bool taken = false;
    csv_body_t body = {.table = table, .threads = options->threads, .lockstep = options->lockstep};
    if (table->delimiter != ' ' && !csv_take_in_place(&body, source, rows.at, rows.line, &taken))
        return false;
    return taken || csv_parse_table(table, &header, &options->dialect, options->lockstep, fault);
}

static bool read_table(table_t *table, source_t *source, csv_options_t *options, fault_t *fault) {
    place_t header = {source->head ? source->head : source, 0, 1};
    char delimiter = '\0';
    if (!source->head && !decode(source, options, fault)) return false;
    if (!find_header(table, &header, &delimiter, options)) return false;
    if (!delimiter)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:1: the file is empty; it needs a header that names its columns", source->path);
    options->dropped_mark = starts_with_mark(table, header, delimiter);
    if (options->dropped_mark) header.at += 2;
    return find_dialect(table, header, delimiter, options, &options->dialect, fault) &&
           read_rows(table, source, header, options, fault);
}

bool csv_read(table_t *table, source_t *source, csv_options_t *options, fault_t *fault) {
    *table = (table_t){.path = source->path, .decimal = options->decimal};
    bool ok = read_table(table, source, options, fault);
    source_free(source);
    return ok;
}

bool csv_is_formula(const char *text) {
    double number = 0;
    while (*text == ' ') text++;
    if (*text == '=' || *text == '@' || *text == '\t' || *text == '\r' || *text == '\n') return true;
    if (*text != '-' && *text != '+') return false;
    const char *rest = text + 1;
    while (is_digit(*rest) || *rest == '.' || *rest == ',') rest++;
    return *rest != '\0' && !(text[1] <= '9' && real_parse(text, strlen(text), &number));
}

static void write_any_cell(sink_t *sink, const char *text) {
    bool quoted = strpbrk(text, ",;\t\"\r\n") || *text == ' ' || (*text && text[strlen(text) - 1] == ' ');
    if (quoted) sink_char(sink, '"');
    if (csv_is_formula(text)) sink_char(sink, '\'');
    for (; *text; text++) {
        if (*text == '"') sink_char(sink, '"');
        sink_char(sink, *text);
    }
    if (quoted) sink_char(sink, '"');
}

/* Copies a cell that needs neither quotes nor an apostrophe, and returns the end of the copy, which is before
 * `limit`. Returns NULL for any other cell, and for one that does not fit. */
static char *copy_plain_cell(char *next, const char *limit, const char *text) {
    static const bool stops[256] = {
        [0] = true, [','] = true, [';'] = true, ['\t'] = true, ['"'] = true, ['\r'] = true, ['\n'] = true};
    static const bool may_start_formula[256] = {
        [' '] = true, ['='] = true, ['@'] = true, ['+'] = true, ['-'] = true};
    if (may_start_formula[(uint8_t)*text] && (*text == ' ' || csv_is_formula(text))) return NULL;
    char last = '\0';
    for (; next < limit && !stops[(uint8_t)*text]; text++) *next++ = last = *text;
    return next == limit || *text || last == ' ' ? NULL : next;
}

void csv_write_row(sink_t *sink, const char *const *cells, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        char separator = i + 1 < count ? ',' : '\n';
        char *end = copy_plain_cell(sink->buffer + sink->used, sink->buffer + sizeof sink->buffer, cells[i]);
        if (end) {
            *end = separator;
            sink->used = (size_t)(end + 1 - sink->buffer);
        } else {
            write_any_cell(sink, cells[i]);
            sink_char(sink, separator);
        }
    }
}
