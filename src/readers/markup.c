#include "readers/markup.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "io/csv.h"

#define XML_BLANKS " \t\r\n"

enum { ENCODING_NAME = 40 };

/* 0 if the text has none. */
static size_t declaration_length(const char *text) {
    const char *end = strncmp(text, "<?xml ", 6) == 0 ? strstr(text, "?>") : NULL;
    return end ? (size_t)(end + 2 - text) : 0;
}

/* Some programs declare UTF-16 whatever they write. Text in which that can be read is not. */
static bool declares_code_page(const char *text, char name[ENCODING_NAME]) {
    const char *key = memmem(text, declaration_length(text), "encoding", 8);
    return key && sscanf(key, "encoding = %*[\"']%39[A-Za-z0-9._-]", name) == 1 &&
           strncasecmp(name, "UTF", 3) != 0;
}

bool markup_decode(source_t *source, const char *encoding, fault_t *fault) {
    char declared[ENCODING_NAME];
    if (!encoding && declares_code_page(source->text, declared)) encoding = declared;
    if (encoding && !source_convert(source, encoding, fault)) return false;
    if (!source_decode(source, fault)) return false;
    size_t valid = utf8_valid_prefix(source->text, source->size);
    if (valid < source->size)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:%zu: this line is not UTF-8; save the file as UTF-8, or give --encoding",
                    source->path, source_line(source, valid));
    memset(source->text, ' ', declaration_length(source->text)); /* without one, XML is UTF-8 */
    return true;
}

/* Drops the blanks beside commas, and pads the end. A point has at most three numbers, so a third comma ends
 * it. */
static void close_up(char *text, size_t length) {
    size_t kept = 0, commas = 0;
    for (size_t i = 0; i < length; i++) {
        bool is_blank = strchr(XML_BLANKS, text[i]) != NULL;
        bool follows_comma = kept && text[kept - 1] == ',';
        if (is_blank && follows_comma) continue;
        if (is_blank && i + 1 < length && strchr(XML_BLANKS ",", text[i + 1])) continue;
        commas += text[i] == ',';
        bool ends_point = is_blank || commas == 3;
        text[kept++] = (char)(ends_point ? ' ' : text[i]);
        if (ends_point) commas = 0;
    }
    memset(text + kept, ' ', length - kept);
}

/* The first comma shows how they are written: "7,46, 8,47" is two points, and GDAL reads that. */
static bool has_loose_commas(const char *text) {
    size_t comma = strcspn(text, ",<");
    return comma > 0 && text[comma] == ',' && text[comma + 1] &&
           (strchr(XML_BLANKS, text[comma - 1]) || strchr(XML_BLANKS, text[comma + 1]));
}

void markup_close_up_coordinates(source_t *source) {
    static const char tag[] = "<coordinates>";
    for (char *at = source->text; (at = strstr(at, tag));) {
        at += sizeof tag - 1;
        if (has_loose_commas(at)) close_up(at, strcspn(at, "<"));
    }
}
