/* Numbers as text, whatever the locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Reads a decimal number with a point, whatever the locale; the whole text must be one. "nan" and "inf" are
 * numbers here, so that callers can name them as the cause. */
bool real_parse(const char *text, size_t length, double *value);

/* The shortest text, with a point, that reads back as the same number. Returns its length. */
enum { REAL_TEXT = 32 };
size_t real_format(double value, char text[REAL_TEXT]);
/* With at most so many digits, of up to 17. */
size_t real_format_rounded(double value, int digits, char text[REAL_TEXT]);

enum { WHOLE_TEXT = 21 };

/* Returns the length. */
size_t whole_format(uint64_t number, char text[WHOLE_TEXT]);
