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
        size.height += line.size.height;
        size.missing |= line.size.missing;
    }
    return size;
}
