/* A cell's format, such as #,##0.00;[Red]-#,##0.00, taken apart. It has up to four sections: for positive
 * numbers, for negative ones, for zero and for text. ECMA-376, part 1, 18.8.31, describes it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "io/buffer.h"

enum { MAX_FORMAT = 255 }; /* bytes; a longer format counts as General */

typedef enum {
    FORMAT_LITERAL,
    FORMAT_DIGIT, /* 0, # or ? */
    FORMAT_POINT,
    FORMAT_COMMA,
    FORMAT_PERCENT,
    FORMAT_SLASH,
    FORMAT_EXPONENT, /* E+ or E- */
    FORMAT_GENERAL,
    FORMAT_TEXT,     /* @ */
    FORMAT_DATE,     /* a run of one of y, m, d, h and s */
    FORMAT_ELAPSED,  /* such a run in brackets, which does not wrap round */
    FORMAT_HALF_DAY, /* AM/PM or A/P */
} format_role_t;

typedef struct {
    format_role_t role;
    int length;
    const char *text; /* in the code */
} format_token_t;

typedef struct {
    format_token_t tokens[MAX_FORMAT];
    int count;
    bool shows_sign; /* of a negative number; else the section has its own way to mark one */
} format_section_t;

void format_section_for_number(const char *code, double value, format_section_t *section);

/* Returns false if the code leaves a text as it is. */
bool format_section_for_text(const char *code, format_section_t *section);

/* The index of the first token from `from` on that has this role, or the count of tokens. */
int format_find(const format_section_t *section, format_role_t role, int from);

static inline bool format_has(const format_section_t *section, format_role_t role) {
    return format_find(section, role, 0) < section->count;
}

static inline void format_put_token(buffer_t *shown, const format_token_t *token) {
    buffer_add(shown, token->text, (size_t)token->length);
}
