#include "base/real.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/string_tools.h"

static const double powers_of_ten[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static bool is_word(const char *text, const char *end, const char *word) {
    return (size_t)(end - text) == strlen(word) && string_starts_alike(text, word, strlen(word));
}

static bool parse_exponent(const char *text, const char *end, long *exponent) {
    bool negative = text < end && *text == '-';
    if (text < end && (*text == '-' || *text == '+')) text++;
    if (text == end) return false;
    long size = 0;
    for (; text < end && is_digit(*text); text++) size = size < 100000 ? size * 10 + (*text - '0') : size;
    *exponent += negative ? -size : size;
    return text == end;
}

bool real_parse(const char *text, size_t length, double *value) {
    const char *end = text + length;
    double sign = length && *text == '-' ? -1 : 1;
    if (length && (*text == '-' || *text == '+')) text++;
    if (text < end && !is_digit(*text) && *text != '.') {
        *value = is_word(text, end, "nan") ? NAN : sign * INFINITY;
        return is_word(text, end, "nan") || is_word(text, end, "inf") || is_word(text, end, "infinity");
    }
    char digits[96]; /* without the point, which strtod would read by the locale */
    size_t count = 0, seen = 0;
    uint64_t whole = 0;
    long exponent = 0;
    for (bool point = false; text < end && (is_digit(*text) || (*text == '.' && !point)); text++) {
        if (*text == '.') {
            point = true;
            continue;
        }
        seen++;
        exponent += (count == 64) - point;
        if (count == 64 || (!count && *text == '0')) continue;
        digits[count++] = *text;
        whole = whole * 10 + (uint64_t)(*text - '0');
    }
    if (!seen ||
        (text < end && ((*text != 'e' && *text != 'E') || !parse_exponent(text + 1, end, &exponent))))
        return false;
    if (count <= 15 && exponent <= 0 && exponent >= -15) { /* both are exact, so one division rounds right */
        *value = sign * (double)whole / powers_of_ten[-exponent];
        return true;
    }
    snprintf(digits + count, sizeof digits - count, "%se%ld", count ? "" : "0", exponent);
    *value = sign * strtod(digits, NULL);
    return true;
}

/* Up to six decimals need no call to printf. */
static size_t format_short(double value, char *text) {
    if (!(fabs(value) < 1e9)) return 0;
    uint64_t scaled = (uint64_t)(fabs(value) * 1e6 + 0.5);
    if ((double)scaled / 1e6 != fabs(value)) return 0;
    int decimals = 6;
    for (; decimals && scaled % 10 == 0; decimals--) scaled /= 10;
    char reversed[REAL_TEXT];
    size_t length = 0;
    for (int place = 0; scaled || place <= decimals; place++, scaled /= 10) {
        if (decimals && place == decimals) reversed[length++] = '.';
        reversed[length++] = (char)('0' + scaled % 10);
    }
    if (value < 0) reversed[length++] = '-';
    for (size_t i = 0; i < length; i++) text[i] = reversed[length - 1 - i];
    text[length] = '\0';
    return length;
}

size_t real_format_rounded(double value, int digits, char text[REAL_TEXT]) {
    char local[2 * REAL_TEXT];
    size_t length = 0;
    snprintf(local, sizeof local, "%.*g", digits, value);
    for (const char *c = local; *c; c++) {
        bool plain = is_digit(*c) || strchr("+-einfa", *c);
        if (plain || !length || text[length - 1] != '.') text[length++] = (char)(plain ? *c : '.');
    }
    text[length] = '\0';
    return length;
}

size_t real_format(double value, char text[REAL_TEXT]) {
    size_t length = format_short(value, text);
    double back = length ? value : NAN;
    for (int digits = 15; digits <= 17 && back != value; digits++) {
        length = real_format_rounded(value, digits, text);
        real_parse(text, length, &back);
    }
    return length;
}
