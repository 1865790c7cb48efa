#include "sheets/show_number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/real.h"

enum {
    PRECISION = 15, /* the digits that a spreadsheet keeps */
    MOST_DENOMINATOR = 999
};

/* A number without its sign: 0.DIGITS times ten to the power of `point`. Zero has no digits. */
typedef struct {
    char digits[PRECISION + 1];
    int count, point;
} decimal_digits_t;

/* The tokens from `first` to before `end`. */
typedef struct {
    const format_section_t *section;
    int first, end;
} token_span_t;

static void drop_last_zeros(decimal_digits_t *number) {
    while (number->count && number->digits[number->count - 1] == '0') number->count--;
    if (!number->count) number->point = 0;
}

static decimal_digits_t digits_of(double value) {
    char text[48];
    snprintf(text, sizeof text, "%.*e", PRECISION - 1, fabs(value));
    decimal_digits_t number = {0};
    const char *at = text;
    for (; *at && *at != 'e'; at++)
        if (is_digit(*at)) number.digits[number.count++] = *at;
    number.point = *at ? (int)strtol(at + 1, NULL, 10) + 1 : 0;
    drop_last_zeros(&number);
    return number;
}

/* A half goes up. That is decided on the decimal digits, so that 1.005 becomes 1.01 as in a spreadsheet. */
static void round_to(decimal_digits_t *number, int decimals) {
    int kept = number->point + decimals;
    if (kept >= number->count) return;
    bool goes_up = kept >= 0 && number->digits[kept] >= '5';
    number->count = kept > 0 ? kept : 0;
    while (goes_up && number->count && number->digits[number->count - 1] == '9') number->count--;
    if (goes_up && number->count) {
        number->digits[number->count - 1]++;
    } else if (goes_up) {
        number->digits[number->count++] = '1';
        number->point++;
    }
    drop_last_zeros(number);
}

/* The digit that counts tens to this power. */
static char digit_at(const decimal_digits_t *number, int power) {
    int index = number->point - 1 - power;
    return (char)(index >= 0 && index < number->count ? number->digits[index] : '0');
}

void show_general(buffer_t *shown, double value) {
    decimal_digits_t number = digits_of(value);
    int exponent = number.point > 21 || number.point < -8 ? number.point - 1 : 0;
    number.point -= exponent;
    if (value < 0) buffer_add_char(shown, '-');
    for (int power = number.point > 0 ? number.point - 1 : 0;
         power >= 0 || power >= number.point - number.count; power--) {
        if (power == -1) buffer_add_char(shown, '.');
        buffer_add_char(shown, digit_at(&number, power));
    }
    if (!exponent) return;
    char text[16];
    snprintf(text, sizeof text, "E%+03d", exponent);
    buffer_add_text(shown, text);
}

static token_span_t span_of(const format_section_t *section, int first, int end) {
    return (token_span_t){.section = section, .first = first, .end = end};
}

static int count_role(token_span_t span, format_role_t role) {
    int count = 0;
    for (int i = span.first; i < span.end; i++) count += span.section->tokens[i].role == role;
    return count;
}

static bool has_role_at(const format_section_t *section, int index, format_role_t role) {
    return index >= 0 && index < section->count && section->tokens[index].role == role;
}

/* A comma after a digit's place is not shown: it groups the digits if another place follows, and else divides
 * by 1,000. */
static bool is_operator(const format_section_t *section, int index) {
    if (!has_role_at(section, index, FORMAT_COMMA)) return false;
    while (has_role_at(section, index, FORMAT_COMMA)) index--;
    return has_role_at(section, index, FORMAT_DIGIT);
}

static bool groups_at(const format_section_t *section, int index) {
    return is_operator(section, index) && has_role_at(section, index + 1, FORMAT_DIGIT);
}

/* The power of ten by which the section multiplies. */
static int scale_of(const format_section_t *section) {
    int scale = 0;
    for (int i = 0; i < section->count; i++) {
        if (has_role_at(section, i, FORMAT_PERCENT)) scale += 2;
        if (is_operator(section, i) && !groups_at(section, i)) scale -= 3;
    }
    return scale;
}

static void put_literal(buffer_t *shown, const format_section_t *section, int index) {
    if (!is_operator(section, index)) format_put_token(shown, section->tokens + index);
}

static void put_digit(buffer_t *shown, const decimal_digits_t *number, int power, bool grouped) {
    buffer_add_char(shown, digit_at(number, power));
    if (grouped && power > 0 && power % 3 == 0) buffer_add_char(shown, ',');
}

/* The first place takes all digits that have none of their own. */
static void put_whole(buffer_t *shown, token_span_t span, const decimal_digits_t *number) {
    int places = count_role(span, FORMAT_DIGIT);
    int next = (number->point > places ? number->point : places) - 1;
    bool grouped = false;
    for (int i = span.first; i < span.end; i++) grouped |= groups_at(span.section, i);
    for (int i = span.first; i < span.end; i++) {
        if (!has_role_at(span.section, i, FORMAT_DIGIT)) {
            put_literal(shown, span.section, i);
            continue;
        }
        places--;
        for (; next >= places; next--)
            if (next < number->point || *span.section->tokens[i].text == '0')
                put_digit(shown, number, next, grouped);
    }
    for (; next >= 0 && span.end < span.section->count; next--) put_digit(shown, number, next, grouped);
}

static void put_decimals(buffer_t *shown, token_span_t span, const decimal_digits_t *number) {
    int power = -1;
    for (int i = span.first; i < span.end; i++) {
        if (!has_role_at(span.section, i, FORMAT_DIGIT)) {
            put_literal(shown, span.section, i);
            continue;
        }
        if (power >= number->point - number->count || *span.section->tokens[i].text == '0')
            put_digit(shown, number, power, false);
        power--;
    }
}

/* Moves the point so that the number fits the places before it. With ##0.0E+0, exponents go in threes. */
static int take_exponent(decimal_digits_t *number, token_span_t whole, int decimals) {
    int places = count_role(whole, FORMAT_DIGIT);
    bool in_steps =
        places > 1 && *whole.section->tokens[format_find(whole.section, FORMAT_DIGIT, 0)].text == '#';
    int exponent = 0;
    for (int pass = 0; pass < 2 && number->count; pass++) { /* rounding may add a digit */
        int shift = in_steps ? places * (int)floor((number->point - 1.0) / places) : number->point - places;
        number->point -= shift;
        exponent += shift;
        round_to(number, decimals);
    }
    return exponent;
}

static void show_decimal(buffer_t *shown, const format_section_t *section, double value) {
    int mark = format_find(section, FORMAT_EXPONENT, 0);
    int point = format_find(section, FORMAT_POINT, 0);
    token_span_t whole = span_of(section, 0, point < mark ? point : mark);
    token_span_t decimals = span_of(section, whole.end, mark);
    decimal_digits_t number = digits_of(value);
    if (number.count) number.point += scale_of(section);
    int exponent =
        mark < section->count ? take_exponent(&number, whole, count_role(decimals, FORMAT_DIGIT)) : 0;
    round_to(&number, count_role(decimals, FORMAT_DIGIT));
    if (value < 0 && section->shows_sign && number.count) buffer_add_char(shown, '-');
    put_whole(shown, whole, &number);
    put_decimals(shown, decimals, &number);
    if (mark == section->count) return;
    buffer_add_char(shown, section->tokens[mark].text[0]);
    if (exponent < 0 || section->tokens[mark].text[1] == '+')
        buffer_add_char(shown, exponent < 0 ? '-' : '+');
    number = digits_of(exponent);
    put_whole(shown, span_of(section, mark + 1, section->count), &number);
}

/* The one that the format spells out, as in ?/16, or else the best that fits its places. `end` gets the token
 * after it. */
static int denominator_for(const format_section_t *section, int slash, double part, int *end) {
    int spelled = 0;
    int most = 0;
    for (*end = slash + 1; *end < section->count && most < MOST_DENOMINATOR; ++*end) {
        const format_token_t *token = section->tokens + *end;
        if (token->length != 1 || (token->role != FORMAT_DIGIT && !is_digit(*token->text))) break;
        if (is_digit(*token->text)) spelled = 10 * spelled + *token->text - '0';
        most = 10 * most + 9;
    }
    if (spelled) return spelled;
    int best = 1;
    for (int other = 2; other <= most; other++)
        if (fabs(remainder(part * other, 1)) / other < fabs(remainder(part * best, 1)) / best - 1e-12)
            best = other;
    return best;
}

static void show_fraction(buffer_t *shown, const format_section_t *section, int slash, double value) {
    int first = slash;
    while (has_role_at(section, first - 1, FORMAT_DIGIT)) first--;
    token_span_t before = span_of(section, 0, first);
    bool is_mixed = count_role(before, FORMAT_DIGIT) > 0;
    int end = 0;
    int denominator = denominator_for(section, slash, fmod(fabs(value), 1), &end);
    double parts = round(fabs(value) * denominator);
    double numerator = is_mixed ? fmod(parts, denominator) : parts;
    decimal_digits_t whole = digits_of((parts - numerator) / denominator);
    if (value < 0 && section->shows_sign && parts > 0) buffer_add_char(shown, '-');
    if (is_mixed && parts == 0)
        buffer_add_char(shown, '0');
    else
        put_whole(shown, before, &whole);
    if (!is_mixed || numerator > 0) {
        show_general(shown, numerator);
        buffer_add_char(shown, '/');
        show_general(shown, denominator);
    }
    for (int i = end; i < section->count; i++) put_literal(shown, section, i);
}

/* A section with no places for digits: General, or only words. */
static void show_words(buffer_t *shown, const format_section_t *section, double value) {
    if (value < 0 && section->shows_sign && section->count) buffer_add_char(shown, '-');
    for (const format_token_t *token = section->tokens; token < section->tokens + section->count; token++) {
        if (token->role == FORMAT_GENERAL || token->role == FORMAT_TEXT)
            show_general(shown, fabs(value));
        else
            format_put_token(shown, token);
    }
}

void show_number(buffer_t *shown, const format_section_t *section, double value) {
    int slash = format_find(section, FORMAT_SLASH, 0);
    bool is_fraction = slash + 1 < section->count && has_role_at(section, slash - 1, FORMAT_DIGIT);
    if (!format_has(section, FORMAT_DIGIT))
        show_words(shown, section, value);
    else if (is_fraction && fabs(value) < 1e15)
        show_fraction(shown, section, slash, value);
    else
        show_decimal(shown, section, value);
}
