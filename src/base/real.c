#include "base/real.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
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

enum { GROUP = 8, GROUP_END = 100000000 }; /* digits that are found at once, and the least number with more */

/* The digits of a number below GROUP_END, one in each byte, with the first in the lowest. Each step halves
 * all fields of the word at once. */
static uint64_t digits_of(uint32_t number) {
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
    return tens | (twos - 10 * tens) << 8;
}

static void put_group(uint64_t digits, char *text) {
    put_word_at(text, digits + repeat_byte('0'));
}

static size_t put_first_group(uint32_t number, char *text) {
    uint64_t digits = digits_of(number);
    unsigned zeros = (unsigned)__builtin_ctzll(digits | 1ULL << 56) / 8;
    put_group(digits >> 8 * zeros, text);
    return GROUP - zeros;
}

size_t whole_format(uint64_t number, char text[WHOLE_TEXT]) {
    uint32_t later[2];
    size_t groups = 0;
    for (; number >= GROUP_END; number /= GROUP_END) later[groups++] = (uint32_t)(number % GROUP_END);
    size_t length = put_first_group((uint32_t)number, text);
    for (; groups > 0; length += GROUP) put_group(digits_of(later[--groups]), text + length);
    text[length] = '\0';
    return length;
}

/* For a size with up to six decimals. Returns 0 for any other. */
static size_t format_short(double size, char *text) {
    if (!(size < 1e9)) return 0;
    int64_t scaled = (int64_t)(size * 1e6 + 0.5);
    if ((double)scaled / 1e6 != size) return 0;
    size_t length = whole_format((uint64_t)scaled / 1000000, text);
    uint32_t millionths = (uint32_t)((uint64_t)scaled % 1000000);
    if (millionths == 0) return length;
    uint64_t decimals = digits_of(100 * millionths);
    text[length++] = '.';
    put_group(decimals, text + length);
    length += GROUP - (size_t)__builtin_clzll(decimals) / 8;
    text[length] = '\0';
    return length;
}

static uint64_t upper_half_of_product(uint64_t a, uint64_t b) {
    uint64_t a_low = (uint32_t)a, b_low = (uint32_t)b;
    uint64_t first = (a >> 32) * b_low + (a_low * b_low >> 32);
    uint64_t second = a_low * (b >> 32) + (uint32_t)first;
    return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/* Rounds `size` times `scale` to the nearest whole number, or to the even one. The size is its mantissa over
 * 2^shift, so this is exact. Returns whether that number over `scale` is read back as `size`. */
static bool round_scaled(double size, uint64_t scale, uint64_t *rounded) {
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    uint64_t mantissa = (bits & ((1ULL << 52) - 1)) | 1ULL << 52;
    unsigned shift = 1075 - (unsigned)(bits >> 52);
    uint64_t one = 1ULL << shift, low = mantissa * scale;
    uint64_t whole = upper_half_of_product(mantissa, scale) << (64 - shift) | low >> shift;
    uint64_t rest = low & (one - 1);
    bool rounds_up = rest + (whole & 1) > one / 2;
    *rounded = whole + rounds_up;
    return 2 * (rounds_up ? one - rest : rest) < scale;
}

/* What printf would write with the fewest of 15, 16 and 17 digits that are read back as `size`, for the sizes
 * that coordinates have. Returns 0 for any other. */
static size_t format_long(double size, char *text) {
    if (!(size >= 0.1 && size < 1e15)) return 0;
    size_t places = 0; /* before the point */
    while (size >= powers_of_ten[places]) places++;
    uint64_t scale = (uint64_t)powers_of_ten[15 - places], rounded = 0;
    while (!round_scaled(size, scale, &rounded)) scale *= 10;
    char digits[WHOLE_TEXT];
    size_t decimals = whole_format(rounded, digits) - places;
    size_t length = whole_format((uint64_t)size, text);
    text[length++] = '.';
    memcpy(text + length, digits + places, decimals);
    length += decimals;
    while (text[length - 1] == '0') length--;
    if (text[length - 1] == '.') length--;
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
    size_t sign = value < 0;
    *text = '-';
    size_t length = format_short(fabs(value), text + sign);
    if (!length) length = format_long(fabs(value), text + sign);
    if (length) return sign + length;
    double back = NAN;
    for (int digits = 15; digits <= 17 && back != value; digits++) {
        length = real_format_rounded(value, digits, text);
        real_parse(text, length, &back);
    }
    return length;
}
