#include "render/lettering.h"

#include <math.h>
#include <string.h>

#include "base/module.h"

bool lettering_open(lettering_t *lettering, const char *font, const char *purpose, fault_t *fault) {
    lettering->module = module_load("text", purpose, "Pango and Cairo", fault);
    if (lettering->module)
        lettering->font = lettering->module->open_font(font ? font : "Sans", &lettering->face);
    return lettering->font ||
           FAIL(fault, PLACARD_UNAVAILABLE, "%s needs a font, and none is installed", purpose);
}

void lettering_close(lettering_t *lettering) {
    if (lettering->font) lettering->module->close_font(lettering->font);
    lettering->font = NULL;
}

/* Generous for Latin letters; characters of three or more bytes are mostly a full em. */
static text_size_t estimate(const char *text, size_t length) {
    double width = 0;
    for (size_t i = 0; i < length; i++)
        width += (text[i] & 0xc0) == 0x80 ? 0 : (uint8_t)text[i] >= 0xe0 ? 1 : 0.68;
    return (text_size_t){width, 1.2, 0.94, width / 2, 0, false};
}

bool lettering_next_line(const lettering_t *lettering, measured_line_t *line) {
    if (!*line->rest) return false;
    line->text = line->rest;
    line->length = strcspn(line->text, "\r\n");
    line->rest += line->length;
    line->rest += (*line->rest != '\0') + (line->rest[0] == '\r' && line->rest[1] == '\n');
    line->size = lettering->font ? lettering->module->measure(lettering->font, line->text, line->length)
                                 : estimate(line->text, line->length);
    return true;
}

text_size_t lettering_measure(const lettering_t *lettering, const char *text) {
    text_size_t size = {0};
    for (measured_line_t line = {.rest = text}; lettering_next_line(lettering, &line);) {
        size.width = fmax(size.width, line.size.width);
        if (lettering->for_web_map)
            size.width = fmax(size.width,
                              lettering->module->measure_characters(lettering->font, line.text, line.length));
        size.height += line.size.height;
        size.missing |= line.size.missing;
    }
    return size;
}

static size_t without_last_blanks(const char *text, size_t length) {
    while (length && text[length - 1] == ' ') length--;
    return length;
}

/* The break after `first` at which the line comes nearest to `width`; 0 if there is none. */
static size_t find_break(const lettering_t *lettering, const char *text, const bool *breaks, size_t first,
                         double width) {
    size_t best = 0;
    double least = INFINITY;
    for (size_t at = first + 1; text[at]; at++) {
        if (!breaks[at]) continue;
        double miss =
            fabs(lettering->module
                     ->measure(lettering->font, text + first, without_last_blanks(text + first, at - first))
                     .width -
                 width);
        if (miss >= least) break;
        least = miss;
        best = at;
    }
    return best;
}

bool lettering_wrap(const lettering_t *lettering, const char *text, char *wrapped) {
    enum { LONGEST = 512, SHORT_EMS = 5, LONG_EMS = 16 };
    bool breaks[LONGEST + 1];
    size_t length = strlen(text), first = 0;
    double width = length > LONGEST || strpbrk(text, "\r\n") ? 0 : lettering_measure(lettering, text).width;
    if (width < SHORT_EMS) return false;
    lettering->module->find_breaks(text, length, breaks);
    int lines = width < LONG_EMS ? 2 : LETTERING_MOST_LINES;
    char *end = wrapped;
    for (int line = 1; line < lines; line++) {
        size_t next = find_break(lettering, text, breaks, first, width / lines);
        if (!next) break;
        end = mempcpy(end, text + first, without_last_blanks(text + first, next - first));
        *end++ = '\n';
        first = next;
    }
    memcpy(end, text + first, length - first + 1);
    return lettering_measure(lettering, wrapped).width < 0.85 * width;
}
