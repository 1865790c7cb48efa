#include "io/csv.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/bits.h"
#include "base/real.h"
#include "io/csv_plain.h"

enum { HEADER_LINES = 100 }; /* in which the header is sought */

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

static bool decode(source_t *source, csv_options_t *options, fault_t *fault) {
    if (source->size > 4 &&
        (memcmp(source->text, "PK\3\4", 4) == 0 || memcmp(source->text, "\xd0\xcf\x11\xe0", 4) == 0))
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:1: this is a workbook or an archive; save the table as CSV",
                    source->path);
    if ((options->encoding && !source_convert(source, options->encoding, fault)) ||
        !source_decode(source, fault))
        return false;
    while (source->size && (source->text[source->size - 1] == '\x1a' || !source->text[source->size - 1]))
        source->text[--source->size] = '\0';
    if (strlen(source->text) < source->size)
        return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: there is a NUL byte; is this a text file?",
                    source->path, source_line(source, strlen(source->text)));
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
    options->guessed_encoding = true;
    return source_convert(source, "WINDOWS-1252", fault);
}

typedef struct {
    const source_t *source;
    size_t at, line; /* the next line's start and number */
} place_t;

typedef struct {
    struct csv_parser csv;
    table_t *table;
    fault_t *fault;
    size_t row_line;
    uint32_t cells; /* of this row so far */
    bool filled;    /* one of them is not blank */
    bool row_ended, ok;
} parser_t;

static void take_cell(void *data, size_t length, void *context) {
    parser_t *parser = context;
    table_t *table = parser->table;
    const char *text = data;
    for (; length && (*text == ' ' || *text == '\t'); length--) text++;
    while (length && (text[length - 1] == ' ' || text[length - 1] == '\t')) length--;
    bool in_header = !table->columns, beyond = parser->cells >= (in_header ? MAX_COLUMNS : table->columns);
    if (!parser->ok || (beyond && !length)) return;
    if (beyond)
        parser->ok =
            FAIL(parser->fault, PLACARD_BAD_INPUT,
                 "%s:%zu: \"%s\" lies beyond the %u columns; put a cell that holds the delimiter in quotes",
                 table->path, parser->row_line, excerpt_of(text, length).text, parser->cells);
    else if (length > MAX_CELL)
        parser->ok =
            FAIL(parser->fault, PLACARD_BAD_INPUT, "%s:%zu: a cell is longer than the limit of %d bytes",
                 table->path, parser->row_line, MAX_CELL);
    else
        parser->ok = (in_header || parser->cells || table_add_row(table, parser->row_line, parser->fault)) &&
                     table_add_cell(table, text, length, parser->fault);
    parser->cells++;
    parser->filled |= length > 0;
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    parser_t *parser = context;
    table_t *table = parser->table;
    while (parser->ok && parser->filled && parser->cells < table->columns) take_cell(NULL, 0, parser);
    if (!table->columns) {
        table->columns = parser->filled ? parser->cells : 0;
        table->size = parser->filled ? table->size : 0;
        table->header_line = parser->row_line;
    } else if (parser->ok && parser->cells && !parser->filled) {
        table->size = table->row[--table->rows].offset;
    }
    parser->cells = 0;
    parser->filled = false;
    parser->row_ended = true;
}

static bool feed(parser_t *parser, const char *text, size_t length) {
    return csv_parse(&parser->csv, text, length, take_cell, end_row, parser) == length;
}

/* Feeds whole lines, each with a plain LF, up to the end of a row. A stray quote within a line is text. Once
 * a cell runs over a line's end, quotes must be in order, or one that was left open would swallow rows in
 * silence. */
static bool parse_row(parser_t *parser, place_t *place) {
    const source_t *source = place->source;
    parser->row_line = place->line;
    parser->row_ended = false;
    bool fed = true;
    for (size_t start = place->at;
         fed && !parser->row_ended && place->at < source->size && place->at - start <= 4 * (size_t)MAX_CELL;
         place->line++) {
        const char *text = source->text + place->at;
        size_t length = strcspn(text, "\r\n");
        csv_set_opts(&parser->csv, (unsigned char)(CSV_REPALL_NL | (place->at > start ? CSV_STRICT : 0)));
        fed = feed(parser, text, length) && feed(parser, "\n", 1);
        place->at += length + 1 + (text[length] == '\r' && text[length + 1] == '\n');
    }
    if (!parser->ok || csv_error(&parser->csv) == CSV_ENOMEM) return false;
    return (fed && parser->row_ended) ||
           FAIL(parser->fault, PLACARD_BAD_INPUT,
                "%s:%zu: a quote opens here and is not closed where a cell ends", source->path,
                parser->row_line);
}

static int is_space(unsigned char c) {
    return c == ' ';
}

/* Parses the row at `place` as the header, and with `all` the rest too. `place` moves past them. */
static bool parse(table_t *table, place_t *place, char delimiter, bool all, fault_t *fault) {
    parser_t parser = {.table = table, .fault = fault, .ok = true};
    table->size = table->columns = table->rows = 0;
    table->delimiter = delimiter;
    csv_init(&parser.csv, 0);
    csv_set_delim(&parser.csv, (unsigned char)delimiter);
    csv_set_space_func(&parser.csv, is_space);
    csv_set_blk_size(&parser.csv, 1 << 16);
    bool ok = parse_row(&parser, place);
    place->line += place->source->skipped_lines;
    while (ok && all && place->at < place->source->size) ok = parse_row(&parser, place);
    csv_free(&parser.csv);
    return ok;
}

static bool find_header(table_t *table, place_t *header, char *delimiter, csv_options_t *options) {
    const source_t *source = header->source;
    uint32_t most = 0, titles = 0;
    for (place_t place = *header; place.at < source->size && titles < HEADER_LINES; place.line++) {
        const char *text = source->text + place.at;
        size_t length = strcspn(text, "\r\n");
        bool counts =
            strspn(text, ",;\t| \"") < length && !(length == 5 && strncasecmp(text, "sep=", 4) == 0);
        for (const char *trial = ",;\t|"; counts && *trial; trial++) {
            fault_t fault = {0};
            place_t after = place;
            bool parsed = parse(table, &after, *trial, false, &fault),
                 passes = parsed && options->is_header(table, options->context);
            if (!parsed && fault.status == PLACARD_OK) return false;
            if (passes || (!titles && (table->columns > most || *trial == ','))) {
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

static bool read_table(table_t *table, source_t *source, csv_options_t *options, fault_t *fault) {
    place_t header = {source, 0, 1};
    char delimiter = '\0';
    if (!decode(source, options, fault)) return false;
    if (!find_header(table, &header, &delimiter, options)) return false;
    if (!delimiter)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:1: the file is empty; it needs a header that names its columns", source->path);
    place_t rows = header;
    bool plain = false;
    if (!parse(table, &rows, delimiter, false, fault)) return false;
    if (!csv_take_plain(table, source, rows.at, rows.line, options->threads, &plain)) return false;
    return plain || parse(table, &header, delimiter, true, fault);
}

bool csv_read(table_t *table, source_t *source, csv_options_t *options, fault_t *fault) {
    *table = (table_t){.path = source->path, .decimal = options->decimal};
    bool ok = read_table(table, source, options, fault);
    source_free(source);
    return ok;
}

bool csv_is_formula(const char *text) {
    double number = 0;
    text += strspn(text, " ");
    if (*text == '=' || *text == '@' || *text == '\t' || *text == '\r' || *text == '\n') return true;
    if (*text != '-' && *text != '+') return false;
    return text[1 + strspn(text + 1, "0123456789.,")] != '\0' &&
           !(text[1] <= '9' && real_parse(text, strlen(text), &number));
}

void csv_write_cell(sink_t *sink, const char *text) {
    bool quoted = strpbrk(text, ",;\t\"\r\n") != NULL;
    if (quoted) sink_char(sink, '"');
    if (csv_is_formula(text)) sink_char(sink, '\'');
    for (; *text; text++) {
        if (*text == '"') sink_char(sink, '"');
        sink_char(sink, *text);
    }
    if (quoted) sink_char(sink, '"');
}
